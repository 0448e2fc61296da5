#pragma once

#include "solver/analysis.h"

namespace asperity::driver {

/// A table's row, by the columns' names.
using Row = std::vector<std::pair<std::string, double>>;

/// What is kept of one load step.
struct Record {
  Row row;                                ///< of steps.csv
  std::vector<double> residuals;          ///< of its Newton iterations
  std::vector<std::uint64_t> peak_points; ///< for each joint, the most loaded

  /// NaN if there is no such column.
  double operator[](const std::string &column) const;
};

/// The columns of steps.csv that describe the current state.
void describe_state(const Analysis &analysis, Record &record);

/// A row for each of a joint's points, with its place, weight and state.
std::vector<Row> describe_points(const Analysis &analysis, const Joint &joint);

std::string csv_header(const Row &row);
std::string csv_line(const Row &row);

} // namespace asperity::driver
