// A surface from the three numbers of Greenwood and Williamson: paraboloids of one radius, on a
// square lattice, with Gaussian heights. Few summits touch, so free draws would scatter widely.
// Instead the distribution is cut into as many equally likely ranges as there are summits, and each
// range gives one height.
#include "base/fail.h"
#include "surface/filtered_noise.h"
#include "surface/random.h"

#include <asperity/bem/synthetic.h>

#include <algorithm>

namespace asperity::bem {
namespace {

/// A summit that is pressed in by one deviation has the contact radius sqrt(radius * deviation). It
/// gets the first number of cells unless the size is given, and should have the second.
constexpr double usual_cells_in_contact = 2.5, fewest_cells_in_contact = 1;

/// With fewer, one sample says little about the highest summits.
constexpr int fewest_telling_summits = 25;

/// The ranges are found by sorting this many draws for each.
constexpr std::size_t draws_per_range = 64;

/// In a random order.
std::vector<double> stratified_normals(std::size_t count, std::uint64_t seed) {
  NormalNumbers normal(seed);
  std::vector<double> draws(count * draws_per_range);
  std::ranges::generate(draws, std::ref(normal));
  std::ranges::sort(draws);

  // Each draw gets a random ticket. The least one in a range picks its height and its place.
  std::vector<std::pair<double, double>> picked(count, {HUGE_VAL, 0});
  for (std::size_t k = 0; k < draws.size(); ++k) {
    auto &best = picked[k / draws_per_range];
    best = std::min(best, {normal(), draws[k]});
  }
  std::ranges::sort(picked);
  std::vector<double> heights;
  heights.reserve(count);
  for (const auto &[ticket, height] : picked)
    heights.push_back(height);
  return heights;
}

/// The summits along one side of the window, which holds a whole number of them.
int summits_along(double size, double pitch, int points) {
  const double count = std::max(std::round(size / pitch), 1.0);
  if (!(count <= points))
    fail("A side of {:g} has {:g} summits and only {} points. Check the summits' units, or give a "
         "smaller size.",
         size, count, points);
  return int(count);
}

struct Lattice {
  /// The highest of the nine nearest summits counts. The place is in pitches.
  double height_at(double x, double y) const {
    double highest = -HUGE_VAL;
    for (int row = int(y) - 1; row <= int(y) + 1; ++row)
      for (int column = int(x) - 1; column <= int(x) + 1; ++column) {
        const double along_x = x - (column + 0.5);
        const double along_y = y - (row + 0.5);
        const std::size_t summit =
            std::size_t((row + rows) % rows) * columns + (column + columns) % columns;
        highest = std::max(highest, tops[summit] - fall * (along_x * along_x + along_y * along_y));
      }
    return highest;
  }

  int columns, rows;
  double fall; ///< of a summit at the distance of one pitch
  std::vector<double> tops;
};

double contact_radius(const Summits &summits) {
  return std::sqrt(summits.radius * summits.deviation);
}

Grid asked_grid(const Summits &summits, const Sample &sample) {
  return grid_of(sample, sample.nx * contact_radius(summits) / usual_cells_in_contact);
}

std::string lack_of_points(const Summits &summits, const Grid &grid) {
  const double cell = std::max(grid.dx, grid.dy);
  if (fewest_cells_in_contact * cell <= contact_radius(summits))
    return "";
  return fmt::format("Cells of {:.3g} are too coarse for the summits' contacts, whose radius is "
                     "about {:.3g}. Give more points, or a smaller size.",
                     cell, contact_radius(summits));
}

} // namespace

Sample with_points(const Summits &summits, Sample sample) {
  require_positive(summits.radius, "The summits' radius");
  require_positive(summits.density, "The summits' density");
  require_positive(summits.deviation, "The summits' deviation");
  return double_points_until(sample, [&](const Sample &tried) {
    return lack_of_points(summits, asked_grid(summits, tried));
  });
}

Scan generate(const Summits &summits, const Sample &given) {
  const Sample sample = with_points(summits, given);
  const double pitch = 1 / std::sqrt(summits.density);
  const Grid asked = asked_grid(summits, sample);

  Lattice lattice{summits_along(asked.size_x(), pitch, asked.nx),
                  summits_along(asked.size_y(), pitch, asked.ny),
                  pitch * pitch / (2 * summits.radius)};
  lattice.tops = stratified_normals(std::size_t(lattice.columns) * lattice.rows, sample.seed);
  for (double &top : lattice.tops)
    top *= summits.deviation;

  const Grid grid{sample.nx, sample.ny, lattice.columns * pitch / sample.nx,
                  lattice.rows * pitch / sample.ny};
  std::vector<double> heights;
  heights.reserve(grid.cells());
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix)
      heights.push_back(lattice.height_at((ix + 0.5) * lattice.columns / grid.nx,
                                          (iy + 0.5) * lattice.rows / grid.ny));

  Scan scan{
      {grid, std::move(heights), Repetition::periodic},
      fmt::format("generated from {} x {} summits with the radius {:g} and the deviation {:g}",
                  lattice.columns, lattice.rows, summits.radius, summits.deviation)};
  scan.preparation.emplace_back("assumed Gaussian heights, smooth summits, a square lattice");
  if (lattice.tops.size() < fewest_telling_summits)
    scan.warnings.push_back(fmt::format("The window holds only {} of the summits, so samples "
                                        "scatter widely. Check their units, or give more points.",
                                        lattice.tops.size()));
  if (const std::string lack = lack_of_points(summits, grid); !lack.empty())
    scan.warnings.push_back(lack);
  return scan;
}

} // namespace asperity::bem
