// Recovers an even axis from printed coordinates, which are rounded and may have gaps: numbers the
// distinct values by the median step, and fits the spacing by least squares.
#include "formats/grid_axis.h"

#include "base/fail.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace asperity::bem {
namespace {

/// No number is printed with more digits than this resolves.
constexpr double finest_step = 1e-12;
/// A value within this share of a step from a multiple of it is that multiple.
constexpr double multiple_tolerance = 1e-3;

/// A coordinate may be off its line by this many last printed places, within these shares of the
/// spacing.
constexpr double rounding_allowance = 0.75, least_allowance = 0.05, most_allowance = 0.3;

/// Gaps below these shares of the widest are no gaps: at first, and if that gives no even grid.
constexpr double round_off_jitter = 1e-6, measuring_jitter = 0.2;
/// With more lines than this for each distinct value, the step was jitter.
constexpr double most_lines_per_value = 4;

/// Guards against overflow. The caller refuses a grid long before.
constexpr double widest_gap = 1e100, last_line = 1e9;

/// The distinct values, sorted; `index` receives each row's place among them.
std::vector<double> distinct(const TextTable &table, std::size_t column,
                             std::vector<std::uint32_t> &index) {
  std::unordered_map<double, std::uint32_t> known;
  std::vector<double> seen;
  index.resize(table.rows());
  std::uint32_t last = 0;
  for (std::size_t row = 0; row < index.size(); ++row) {
    const double value = table(row, column);
    if (std::isnan(value))
      fail("{}:{}: a coordinate is missing. Only a height may be; correct or delete the row.",
           table.path, table.line(row));
    // In an ordered list a coordinate repeats, or follows the one before it.
    if (last + 1 < seen.size() && seen[last + 1] == value)
      ++last;
    else if (seen.empty() || seen[last] != value) {
      last = known.try_emplace(value, seen.size()).first->second;
      if (last == seen.size())
        seen.push_back(value);
    }
    index[row] = last;
  }
  std::vector<double> sorted = seen;
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::uint32_t> rank(seen.size());
  for (std::size_t k = 0; k < seen.size(); ++k)
    rank[k] = std::lower_bound(sorted.begin(), sorted.end(), seen[k]) - sorted.begin();
  for (std::uint32_t &place : index)
    place = rank[place];
  return sorted;
}

/// The last decimal place that the largest values were printed to.
double rounding_step(const std::vector<double> &values) {
  const double largest = std::max(-values.front(), values.back());
  const double decade = std::pow(10, std::floor(std::log10(largest)));
  double step = decade;
  for (const double value : values)
    while (std::abs(value) >= decade && step > finest_step * decade &&
           std::abs(std::remainder(value, step)) > multiple_tolerance * step)
      step /= 10;
  return step;
}

/// Numbers the values by their line, taking gaps up to `jitter` as no gap. Returns the place of
/// the value that is furthest off its line if that is too far, or else the number of values.
std::size_t fit_lines(const std::vector<double> &values, double jitter, std::vector<double> &line,
                      double &spacing) {
  std::vector<double> gaps;
  for (std::size_t k = 1; k < values.size(); ++k)
    if (values[k] - values[k - 1] > jitter)
      gaps.push_back(values[k] - values[k - 1]);
  std::sort(gaps.begin(), gaps.end());
  const double step = gaps[(gaps.size() - 1) / 2];
  line.assign(values.size(), 0);
  for (std::size_t k = 1; k < values.size(); ++k)
    line[k] = line[k - 1] + std::round((values[k] - values[k - 1]) / step);

  const auto n = double(values.size());
  const double middle = std::accumulate(line.begin(), line.end(), 0.0) / n;
  double cross = 0, square = 0, centre = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    cross += (line[k] - middle) * (values[k] - values[0]);
    square += (line[k] - middle) * (line[k] - middle);
    centre += (values[k] - values[0]) / n;
  }
  spacing = cross / square;
  double worst = std::clamp(rounding_allowance * rounding_step(values), least_allowance * spacing,
                            most_allowance * spacing);
  std::size_t culprit = values.size();
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double off = std::abs(values[k] - values[0] - centre - (line[k] - middle) * spacing);
    if (!(off <= worst)) {
      worst = off;
      culprit = k;
    }
  }
  return culprit;
}

} // namespace

GridAxis find_axis(const TextTable &table, std::size_t column) {
  GridAxis axis{1, 1};
  const std::vector<double> values = distinct(table, column, axis.index);
  if (values.size() == 1)
    return axis;
  double widest = 0;
  for (std::size_t k = 1; k < values.size(); ++k)
    widest = std::max(widest, values[k] - values[k - 1]);
  if (widest > widest_gap)
    fail("{}: its coordinates are {:g} apart. Correct them.", table.path, widest);
  std::vector<double> line;
  std::size_t culprit = fit_lines(values, round_off_jitter * widest, line, axis.spacing);
  if (culprit < values.size() || line.back() > most_lines_per_value * double(values.size()))
    culprit = fit_lines(values, measuring_jitter * widest, line, axis.spacing);
  if (culprit < values.size()) {
    const auto row = std::find(axis.index.begin(), axis.index.end(), culprit) - axis.index.begin();
    fail("{}:{}: the coordinate {} is not on an even grid with the others. Resample the points "
         "onto a grid, or print more digits.",
         table.path, table.line(row), values[culprit]);
  }
  axis.count = line.back() + 1;
  axis.first = values.front();
  for (std::uint32_t &place : axis.index)
    place = std::uint32_t(std::min(line[place], last_line));
  return axis;
}

} // namespace asperity::bem
