#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace asperity::test {

/// Every result must agree between two views of a model to this share of its scale.
inline constexpr double invariance_tolerance = 1e-6;

struct InvarianceVerdict {
  std::string kind;
  std::string faults;                     ///< a line for each; empty if there are none
  std::map<std::string, double> greatest; ///< by check, the greatest difference over its scale
};

/// Solves the model of a seed in all the views that it has, and checks its balances. Three in four
/// seeds are joined models, and the others random ones. The runs stay in the folder.
InvarianceVerdict check_invariance(unsigned seed, bool on_two_ranks,
                                   const std::filesystem::path &folder);

} // namespace asperity::test
