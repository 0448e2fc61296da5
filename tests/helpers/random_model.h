#pragma once

#include "helpers/model_writer.h"

#include <filesystem>
#include <string>
#include <vector>

namespace asperity::test {

/// A well-posed model that follows from a seed, in one of several systems of units.
struct RandomModel {
  std::string kind;
  std::string deck; ///< a group's name starts with that of its block
  std::vector<Setting> settings;
  double length = 1, stress = 1; ///< see ModelWriter

  bool is_symmetric = false; ///< about x = 0, where it has faces of cells
  std::string
      spare_section; ///< if it is linear: a node set that cuts a part through, between supports

  /// What statics says of a column of steps.csv in the last step.
  struct Expected {
    std::string columns; ///< one, or a sum such as "a + b"
    double value, scale;
  };
  std::vector<Expected> expected;
};

/// Contact under many kinds of load. See ModelWriter for `unit_shift`.
RandomModel random_model(unsigned seed, int unit_shift = 0);

/// Bolts, ties and fits, with supports and loads that can be turned by any angle.
RandomModel joined_model(unsigned seed, int unit_shift = 0);

struct Verdict {
  std::string fault;              ///< empty if it converged and meets statics
  std::vector<double> iterations; ///< of each step
  bool was_cut_back = false;
};

/// Writes the model into a folder, and solves it there with the default settings.
Verdict solve_model(const RandomModel &model, const std::filesystem::path &folder);

} // namespace asperity::test
