#include "formats/formats.h"

#include <fmt/format.h>

#include <cmath>

namespace asperity::bem {

RawScan read_matrix(TextTable table) {
  RawScan scan{"text matrix"};
  scan.set_counts(double(table.columns), double(table.rows()));
  if (!table.empty_rows.empty())
    scan.warnings.push_back(
        fmt::format("Line {} holds only delimiters, and is read as a row of missing points. Delete "
                    "it if it is not one.",
                    table.line(table.empty_rows[0])));
  // A spreadsheet's or a data frame's labels look just like heights.
  constexpr double even_steps = 0.05; // the share by which rounding may make them differ
  const auto counts_up = [](std::size_t count, const auto &value) {
    bool even = count > 3 && value(2) > value(1);
    for (std::size_t k = 3; even && k < count; ++k)
      even = std::abs((value(k) - value(k - 1)) / (value(2) - value(1)) - 1) < even_steps;
    return even;
  };
  const auto in_row = [&](std::size_t row) {
    return counts_up(table.columns, [&](std::size_t k) { return table(row, k); });
  };
  const auto in_column = [&](std::size_t column) {
    return counts_up(table.rows(), [&](std::size_t k) { return table(k, column); });
  };
  if (!scan.is_line() && ((in_row(0) && !in_row(1)) || (in_column(0) && !in_column(1))))
    scan.warnings.emplace_back("The first row or column rises in even steps, like indices or "
                               "coordinates, but is read as heights. Remove it if it holds none.");
  scan.heights = std::move(table.values);
  return scan;
}

} // namespace asperity::bem
