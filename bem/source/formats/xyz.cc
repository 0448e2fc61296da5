#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/grid_axis.h"
#include "formats/turned_raster.h"

#include <algorithm>

namespace asperity::bem {
namespace {

/// A grid with more cells than this for each row comes from a stray coordinate.
constexpr double most_cells_per_row = 20;

/// The comment that marks a periodic surface ends in its Sq, which must still hold to this share.
/// Heights that were tilted or edited since are a plain scan again.
constexpr std::string_view periodic_mark = "periodic surface with Sq";
constexpr double same_sq = 1e-4;

Repetition repetition_of(const std::vector<TextTable::Line> &header, const RawScan &scan) {
  for (const auto &[number, text] : header) {
    const std::size_t mark = text.find(periodic_mark);
    if (mark == std::string::npos)
      continue;
    const std::vector<std::string> rest =
        words(text.substr(mark + periodic_mark.size()), " \t,;\"");
    const double stated = rest.empty() ? 0 : parse_number(rest.front()).value_or(0);
    const double sq = statistics({{scan.nx, scan.ny}, scan.heights}).sq;
    if (std::abs(sq - stated) < same_sq * stated)
      return Repetition::periodic;
  }
  return Repetition::none;
}

/// Without names, x, y and z are the first three columns.
std::array<std::size_t, 3> find_columns(const TextTable &table,
                                        const std::vector<TextTable::Label> &labels) {
  const auto named = [&](std::initializer_list<std::string_view> names) {
    const auto is_named = [&](const TextTable::Label &label) {
      return std::count(names.begin(), names.end(), label.name) > 0;
    };
    return std::size_t(std::find_if(labels.begin(), labels.end(), is_named) - labels.begin());
  };
  const std::size_t x = named({"x"}), y = named({"y"});
  const std::size_t z = table.columns == 3 ? 3 - x - y : named({"z", "height", "h"});
  if (std::max({x, y, z}) < labels.size())
    return {x, y, z};
  const bool starts_with_x_and_y = labels.empty() || (x == 0 && y == 1);
  if (table.columns < 3 || (table.columns > 3 && !starts_with_x_and_y))
    fail("has {} columns, and an x y z list has 3. Remove the others, or name x, y and z in a "
         "header row.",
         table.columns);
  return {0, 1, 2};
}

} // namespace

RawScan read_xyz(TextTable table) {
  table.drop_empty_rows();
  const auto labels = table.labels();
  const auto columns = find_columns(table, labels);
  RawScan scan{.format = "x y z list", .row_order = RowOrder::rising};
  if (table.columns > 3 && columns == std::array<std::size_t, 3>{0, 1, 2})
    scan.preparation.push_back(
        fmt::format("took x, y and z from the first three of {} columns", table.columns));
  const auto [x, y] = find_axes(table, columns[0], columns[1], scan.preparation);
  if (x.count * y.count > most_cells_per_row * double(table.rows()))
    fail("its {} points fill less than a twentieth of their grid of {} x {}. Resample them onto an "
         "even grid, or correct a stray coordinate.",
         table.rows(), x.count, y.count);
  scan.set_counts(x.count, y.count);

  std::array<double, 3> units{};
  for (std::size_t k = 0; k < 3 && !labels.empty(); ++k)
    if (const std::string &unit = labels[columns[k]].unit; !unit.empty())
      units[k] = require_length_unit(unit, fmt::format("The column {}", "xyz"[k]));
  if ((units[0] == 0) != (units[1] == 0))
    fail("its header gives a unit for only one of x and y. Give both.");
  scan.set_spacing(x.spacing, units[0] > 0 ? y.spacing * (units[1] / units[0]) : y.spacing);
  scan.first_point = {x.first / x.spacing, y.first / y.spacing};
  scan.lateral_unit = units[0];
  scan.height_unit = units[2];

  scan.heights.assign(scan.cells(), std::nan(""));
  std::vector<bool> given(scan.cells());
  const auto cell = [&, &in_x = x.index, &in_y = y.index](std::size_t row) {
    return std::size_t(in_y[row]) * scan.nx + in_x[row];
  };
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double z = table(row, columns[2]), known = scan.heights[cell(row)];
    if (given[cell(row)] && z != known && !(std::isnan(z) && std::isnan(known))) {
      std::size_t first = 0;
      while (cell(first) != cell(row))
        ++first;
      fail("{}:{}: the point ({}, {}) has two heights: {} here and {} on line {}. Keep one, or "
           "print the coordinates with more digits.",
           table.path, table.line(row), table(row, columns[0]), table(row, columns[1]), z, known,
           table.line(first));
    }
    given[cell(row)] = true;
    scan.heights[cell(row)] = z;
  }
  if (const auto absent = std::count(given.begin(), given.end(), false); absent > 0)
    scan.warnings.push_back(fmt::format("{} of the {} x {} points have no row, and are read as "
                                        "missing. Check that the file is complete.",
                                        absent, scan.nx, scan.ny));
  scan.repetition = repetition_of(table.header, scan);
  return scan;
}

void write_scan(const std::filesystem::path &path, const Surface &surface, std::string_view unit) {
  const Grid &grid = surface.grid();
  write_file(path, [&](std::ostream &out) {
    if (surface.repetition() == Repetition::periodic)
      out << fmt::format("# {} {:.9e}\n", periodic_mark, statistics(surface).sq);
    if (!unit.empty())
      out << fmt::format("# x ({0}) y ({0}) z ({0})\n", unit);
    fmt::memory_buffer row;
    for (int iy = 0; iy < grid.ny; ++iy) {
      row.clear();
      for (int ix = 0; ix < grid.nx; ++ix)
        fmt::format_to(std::back_inserter(row), "{} {} {}\n", (ix + 0.5) * grid.dx,
                       (iy + 0.5) * grid.dy, surface(ix, iy));
      out.write(row.data(), std::streamsize(row.size()));
    }
  });
}

} // namespace asperity::bem
