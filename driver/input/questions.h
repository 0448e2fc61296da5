#pragma once

#include "input/origin.h"

#include <filesystem>
#include <optional>
#include <vector>

namespace asperity::driver {

/// A value with N, W, S, Ohm, s and the metre, and the power of the length in its unit.
struct SiValue {
  double value = 0;
  int length_power = 0;
};

/// A value that has no safe default, and that the case leaves out.
struct Question {
  std::vector<Heading> subsections; ///< where its line belongs, the outermost first
  std::string name;
  std::string typical;             ///< the value in the line to paste
  std::string advice;              ///< why it is needed, and what it usually is
  std::string replaced_place = {}; ///< of a line that is there, but does not say enough
  /// Replaces `typical`, in the model's unit. That unit also replaces <length> in the advice.
  std::optional<SiValue> in_si = {};
};

/// Collects all that a case leaves open, so that one message can list it.
class Questions {
public:
  /// A second one for the same parameter is dropped.
  void add(Question question);

  /// Asks for the Length unit. The cause is a clause, such as "a.x3p states its unit".
  void need_length_unit(const std::string &cause);

  bool empty() const { return open.empty() && cause_of_unit.empty(); }

  /// Throws InputError if there are any. Its message ends in lines of a parameter file. A model
  /// without a unit gets values in the one that its size suggests.
  void refuse_if_any(const std::filesystem::path &file, const std::string &length_unit,
                     double mesh_size) const;

private:
  std::vector<Question> open;
  std::string cause_of_unit;
};

/// A number for a line to paste, with three digits.
std::string as_typical(double value);

} // namespace asperity::driver
