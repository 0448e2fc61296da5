// A key declares a parameter: its name, its default, its line in the manual, and by its type how it
// is read. A Schema lists keys, and Section::get turns one into a checked value.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace asperity::driver {

struct Key {
  std::string name;
  std::string fallback; ///< empty if there is no default
  std::string description;
};

struct TextKey : Key {};
struct FlagKey : Key {};
struct PathKey : Key {};

enum class Range { any, not_negative, positive };

struct NumberKey : Key {
  Range range = Range::any;
};

struct IntegerKey : Key {
  int least = 0;
  int most = 1000000000;
};

/// Numbers with commas between them.
struct ListKey : Key {
  std::size_t shortest = 1;
  std::size_t longest = 1;
};

struct ExpressionKey : Key {
  std::string variables = "xyzt";
};

using VectorKey = std::array<ExpressionKey, 3>;

/// Such as "Force x", "Force y" and "Force z".
inline VectorKey for_each_axis(const std::string &name, const std::string &description,
                               const std::string &variables = "xyzt") {
  VectorKey keys;
  for (std::size_t c = 0; c < keys.size(); ++c)
    keys[c] = {{name + " " + "xyz"[c], "", description}, variables};
  return keys;
}

template <class Value> struct Choice {
  std::string word;
  Value value;
};

template <class Value> struct ChoiceKey : Key { std::vector<Choice<Value>> choices; };

} // namespace asperity::driver
