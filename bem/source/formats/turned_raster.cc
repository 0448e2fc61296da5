// An instrument lists its points line by line, so most steps from one row to the next run along the
// raster. Their sum gives the raster's direction, and the noise of the places between a line's ends
// drops out of it.
#include "formats/turned_raster.h"

#include "base/fail.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace asperity::bem {
namespace {

using Place = std::complex<double>;

/// A step runs along a line if it differs from the usual one by less than this share of it.
constexpr double like_step = 0.3;

/// Within 45 degrees of 0. Lines may run along either axis, and to and fro.
double turn_of(const std::vector<Place> &places) {
  std::vector<Place> steps;
  for (std::size_t k = 1; k < places.size(); ++k)
    steps.push_back(places[k] - places[k - 1]);
  const auto middle = steps.begin() + std::ptrdiff_t(steps.size() / 2);
  std::nth_element(steps.begin(), middle, steps.end(),
                   [](const Place &a, const Place &b) { return std::norm(a) < std::norm(b); });
  const Place usual = *middle;
  Place sum;
  for (const Place &step : steps)
    for (const Place &either_way : {step, -step})
      if (std::abs(either_way - usual) < like_step * std::abs(usual))
        sum += either_way;
  return std::remainder(std::arg(sum), std::numbers::pi / 2);
}

/// Returns the turn. The first point stays where it is.
double turn_back(TextTable &table, std::size_t x_column, std::size_t y_column) {
  std::vector<Place> places;
  places.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row)
    places.emplace_back(table(row, x_column), table(row, y_column));
  const double turn = turn_of(places);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const Place turned = places[0] + (places[row] - places[0]) * std::polar(1.0, -turn);
    table.values[row * table.columns + x_column] = turned.real();
    table.values[row * table.columns + y_column] = turned.imag();
  }
  return turn;
}

bool has_all_places(const TextTable &table, std::size_t x_column, std::size_t y_column) {
  for (std::size_t row = 0; row < table.rows(); ++row)
    if (!std::isfinite(std::norm(Place(table(row, x_column), table(row, y_column)))))
      return false;
  return table.rows() > 1;
}

/// Of the grid's points, the share that the list has.
double filled_share(const TextTable &table, const std::array<GridAxis, 2> &axes) {
  return double(table.rows()) / (axes[0].count * axes[1].count);
}

} // namespace

std::array<GridAxis, 2> find_axes(TextTable &table, std::size_t x_column, std::size_t y_column,
                                  std::vector<std::string> &steps) {
  // The coordinates of a turned raster may lie on a far finer grid, which it hardly fills.
  constexpr double least_filled_share = 0.25;
  const auto axes_of = [&](const TextTable &points) {
    return std::array{find_axis(points, x_column), find_axis(points, y_column)};
  };
  std::optional<std::array<GridAxis, 2>> as_given;
  try {
    as_given = axes_of(table);
  } catch (const InputError &) { // it is thrown again below, unless turning helps
  }
  if (as_given && filled_share(table, *as_given) >= least_filled_share)
    return std::move(*as_given);

  if (has_all_places(table, x_column, y_column))
    try {
      TextTable turned = table;
      const double turn = turn_back(turned, x_column, y_column);
      std::array<GridAxis, 2> axes = axes_of(turned);
      if (filled_share(turned, axes) >= least_filled_share) {
        steps.push_back(
            fmt::format("took the raster along its own lines, which are turned by {:.2g} degrees",
                        turn * 180 / std::numbers::pi));
        table = std::move(turned);
        return axes;
      }
    } catch (const InputError &) { // the message about the file's own numbers says more
    }
  return axes_of(table);
}

} // namespace asperity::bem
