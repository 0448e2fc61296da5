#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace asperity::test {

/// A well-posed model that follows from a seed, in one of several systems of units.
struct RandomModel {
  std::string kind;
  std::string deck, parameters;

  /// What statics says of a column of steps.csv in the last step.
  struct Expected {
    std::string column;
    double value, scale;
  };
  std::vector<Expected> expected;
};

RandomModel random_model(unsigned seed);

struct Verdict {
  std::string fault;              ///< empty if it converged and meets statics
  std::vector<double> iterations; ///< of each step
  bool was_cut_back = false;
};

/// Writes the model into a folder, and solves it there with the default settings.
Verdict solve_model(const RandomModel &model, const std::filesystem::path &folder);

} // namespace asperity::test
