#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace asperity {

struct Parameter {
  std::string name;
  std::string value; ///< the default; empty if there is none
  std::string description;
};

/// The values of one subsection of a parameter file. Names match in any letter case and spacing.
/// Every getter throws an InputError that names the place, the value and the remedy.
class Parameters {
public:
  Parameters() = default;

  /// `place` says where the subsection starts, for messages about a value that was not set.
  explicit Parameters(const std::vector<Parameter> &declared, std::string place = {});

  /// `folder` is what a relative path in the value starts from.
  void set(const std::string &name, const std::string &value, const std::string &place = {},
           const std::filesystem::path &folder = {});

  /// Whether nothing is declared.
  bool empty() const { return entries.empty(); }

  /// Whether set() gave it a value that is not empty.
  bool is_set(const std::string &name) const;

  /// Whether it was set to something other than its default.
  bool is_changed(const std::string &name) const;

  /// The value or its default, which may be empty.
  const std::string &text(const std::string &name) const;

  double number(const std::string &name) const;
  double positive(const std::string &name) const;
  double not_negative(const std::string &name) const;
  int integer(const std::string &name, int least, int most = 1000000000) const;
  bool flag(const std::string &name) const;
  std::filesystem::path path(const std::string &name) const;

  /// Numbers with commas between them.
  std::vector<double> numbers(const std::string &name, std::size_t fewest, std::size_t most) const;

  /// Files with commas between them. * and ? stand for all names that fit, in sorted order. A name
  /// in double quotes may hold commas, and quotes that are doubled.
  std::vector<std::filesystem::path> paths(const std::string &name) const;

  /// The value's place among the choices.
  std::size_t choice(const std::string &name, const std::vector<std::string> &choices) const;

  /// Where the value was set, such as "joint.prm:14".
  const std::string &place(const std::string &name) const;

  /// Throws `joint.prm:14: Name is "value". <remedy>`.
  [[noreturn]] void reject(const std::string &name, const std::string &remedy) const;

private:
  struct Entry {
    std::string name, value, fallback, place;
    std::filesystem::path folder;
  };
  std::size_t find(const std::string &name, const std::string &from) const;

  std::vector<Entry> entries;
  std::string start;
};

} // namespace asperity
