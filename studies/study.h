#pragma once

#include "helpers/process.h"
#include "plot/chart.h"

#include <fmt/format.h>

#include <cmath>

namespace asperity::study {

using Values = std::vector<double>;

/// A finished run of the driver.
struct Run {
  std::filesystem::path folder;
  test::Columns steps;

  test::Columns table(const std::string &file) const;
  double last(const std::string &column) const { return steps.at(column).back(); }
  double total(const std::string &column) const;
};

/// The folder that a study fills.
struct Study {
  /// Runs a case of prm/ into a subfolder, with --set for each setting. Throws if it fails.
  Run run(const std::string &file, const std::string &subfolder,
          const std::vector<std::string> &settings = {}) const;
  /// Writes pictures side by side into <name>.svg.
  void draw(const std::string &name, const std::vector<std::string> &pictures,
            std::size_t columns = 2) const;

  std::filesystem::path folder;
  std::filesystem::path data;             ///< of a beam
  unsigned first_seed = 0, models = 1000; ///< of the random ones
  bool is_serial = false;                 ///< none of those runs on two ranks
  std::vector<std::string> decks;         ///< of CalculiX's; none for all
};

template <class Function> Values each(const Values &values, const Function &function) {
  Values results;
  results.reserve(values.size());
  for (const double value : values)
    results.push_back(function(value));
  return results;
}

/// `count` values from `first` to `last`, evenly spaced on a logarithmic axis.
Values geometric(double first, double last, int count);

/// The series with its points in the order of x.
plot::Series sorted(plot::Series series);

/// A picture of a mesh of meshes/, coloured by body.
std::string draw_mesh(const std::string &file, const std::string &title);

// Each study draws its pictures and prints its tables.
void paper(const Study &study);
void scans(const Study &study);
void windows(const Study &study);
void conductance(const Study &study);
void examples(const Study &study);
void metal_seal(const Study &study);
void tutorial(const Study &study);
void beam(const Study &study);
void measured_beam(const Study &study);
void convergence(const Study &study);
void invariance(const Study &study);
void decks(const Study &study);
/// Writes the deck of meshes/ again.
void flange(const Study &study);

} // namespace asperity::study
