#include "base/fail.h"
#include "surface/grid_limit.h"

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr int longest_side = 1 << 20;

/// Squares and sums of greater heights could overflow.
constexpr double greatest_height = 1e100;

} // namespace

void check_counts(double nx, double ny) {
  if (!(nx >= 1 && ny >= 1) || nx != std::floor(nx) || ny != std::floor(ny))
    fail("The grid has {} x {} points. Both counts must be whole numbers above 0.", nx, ny);
  if (nx * ny > double(maximum_cells) || std::max(nx, ny) > longest_side)
    fail("The grid has {} x {} points, and the limit is 16385 x 16385 in all, or {} a side. Check "
         "the counts, or crop the scan.",
         nx, ny, longest_side);
}

Surface::Surface(const Grid &grid, std::vector<double> heights, Repetition repetition)
    : layout(grid), own_repetition(repetition) {
  check_counts(grid.nx, grid.ny);
  require_positive(grid.dx, "The spacing in x");
  require_positive(grid.dy, "The spacing in y");
  if (heights.size() != grid.cells())
    fail("A grid of {} x {} points needs {} heights, not {}.", grid.nx, grid.ny, grid.cells(),
         heights.size());
  if (std::any_of(heights.begin(), heights.end(),
                  [](double z) { return std::abs(z) > greatest_height; }))
    fail("A height is infinite or beyond 1e100. Mark a missing point with NaN.");
  if (std::all_of(heights.begin(), heights.end(), [](double z) { return std::isnan(z); }))
    fail("All {} points are missing. Give a surface with measured points.", heights.size());
  values = std::make_shared<const std::vector<double>>(std::move(heights));
}

Surface scaled(const Surface &surface, double factor) {
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  for (double &z : heights)
    z *= factor;
  return {surface.grid(), std::move(heights), surface.repetition()};
}

Surface crop(const Surface &surface, int ix, int iy, int nx, int ny) {
  const Grid &grid = surface.grid();
  if (ix < 0 || iy < 0 || nx < 1 || ny < 1 || nx > grid.nx - ix || ny > grid.ny - iy)
    fail("The crop of {} x {} cells from ({}, {}) is not inside the scan's {} x {}. Give ix, iy, "
         "nx, ny in cells, counted from 0.",
         nx, ny, ix, iy, grid.nx, grid.ny);
  std::vector<double> heights;
  heights.reserve(std::size_t(nx) * ny);
  for (int j = 0; j < ny; ++j)
    for (int i = 0; i < nx; ++i)
      heights.push_back(surface(ix + i, iy + j));
  return {{nx, ny, grid.dx, grid.dy}, std::move(heights)};
}

Surface stretched(const Surface &surface, double ratio) {
  require_positive(ratio, "The lay ratio");
  Grid grid = surface.grid();
  grid.dx *= ratio;
  return {grid, {surface.heights().begin(), surface.heights().end()}, surface.repetition()};
}

} // namespace asperity::bem
