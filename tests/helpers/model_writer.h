#pragma once

#include <fmt/format.h>

#include <map>
#include <random>
#include <string>
#include <vector>

namespace asperity::test {

/// Draws the parts of a random model, and writes its parameter file. Callers think in mm, N and
/// MPa, and multiply by `length` and `stress`.
class ModelWriter {
public:
  explicit ModelWriter(unsigned seed);

  double uniform(double low, double high);
  double logarithmic(double low, double high);
  int whole(int low, int high) { return low + int(engine() % unsigned(high - low + 1)); }
  bool chance(double share) { return uniform(0, 1) < share; }

  /// `path` is such as "Stage pull/Boundary top/Force x".
  template <class Value> void set(const std::string &path, const Value &value) {
    add_line(path, fmt::format("{}", value));
  }

  /// Steel, aluminium or a polymer.
  void add_body(const std::string &name);

  /// With a law that carries about this pressure at a closure of some micrometres. Returns its
  /// friction coefficient.
  double add_joint(const std::string &name, const std::string &faces, double pressure,
                   double friction_share);

  /// A temperature at each of two groups.
  void add_heat(const std::string &cold, const std::string &hot, bool expands);

  /// The text, and no Hardness for the bodies that have drawn none.
  std::string parameter_file();

  double length = 1, stress = 1; ///< a millimetre and a megapascal in the model's units
  double softest = HUGE_VAL;     ///< of the bodies' moduli so far, in MPa
  std::string text;

private:
  void add_line(const std::string &path, const std::string &value);

  std::mt19937 engine; // its numbers are the same everywhere, unlike those of the distributions
  std::vector<std::string> bodies, rough_joints;
  int joint_count = 0;
  std::size_t hard_bodies = 0; // the first ones
};

} // namespace asperity::test
