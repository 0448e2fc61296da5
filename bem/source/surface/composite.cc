#include "base/fail.h"

#include <asperity/bem/surface.h>

#include <algorithm>

namespace asperity::bem {
namespace {

/// Lengths that differ by less than this share of a cell count as equal.
constexpr double cell_tolerance = 1e-3;

/// Where the cells of a centred axis fall on one scan's axis, in that scan's cells.
std::vector<double> positions(int count, double spacing, int own_count, double own_spacing) {
  const bool same = std::abs(spacing / own_spacing - 1) * own_count < cell_tolerance;
  const int offset = (own_count - count) / 2; // whole cells: equal grids are never blurred
  std::vector<double> at(count);
  for (int i = 0; i < count; ++i)
    at[i] =
        same ? offset + i : (i - (count - 1) / 2.0) * spacing / own_spacing + (own_count - 1) / 2.0;
  return at;
}

double bilinear(const Surface &surface, double x, double y) {
  const Grid &grid = surface.grid();
  x = std::clamp(x, 0.0, grid.nx - 1.0);
  y = std::clamp(y, 0.0, grid.ny - 1.0);
  const int ix = int(x), iy = int(y);
  const auto row = [&](int j) {
    return x == ix ? surface(ix, j) : std::lerp(surface(ix, j), surface(ix + 1, j), x - ix);
  };
  return y == iy ? row(iy) : std::lerp(row(iy), row(iy + 1), y - iy);
}

} // namespace

Surface composite(const Surface &first, const Surface &second) {
  const Grid &a = first.grid(), &b = second.grid();
  Grid grid{0, 0, std::max(a.dx, b.dx), std::max(a.dy, b.dy)};
  grid.nx = int(std::min(a.size_x(), b.size_x()) / grid.dx + cell_tolerance);
  grid.ny = int(std::min(a.size_y(), b.size_y()) / grid.dy + cell_tolerance);
  if (grid.nx < 2 || grid.ny < 2)
    fail("The two scans, of {:g} x {:g} and {:g} x {:g}, share only {} x {} cells. Check that both "
         "are in the same unit.",
         a.size_x(), a.size_y(), b.size_x(), b.size_y(), grid.nx, grid.ny);
  const auto xa = positions(grid.nx, grid.dx, a.nx, a.dx);
  const auto ya = positions(grid.ny, grid.dy, a.ny, a.dy);
  const auto xb = positions(grid.nx, grid.dx, b.nx, b.dx);
  const auto yb = positions(grid.ny, grid.dy, b.ny, b.dy);
  std::vector<double> heights;
  heights.reserve(grid.cells());
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix)
      heights.push_back(bilinear(first, xa[ix], ya[iy]) +
                        bilinear(second, xb[grid.nx - 1 - ix], yb[iy]));
  const bool keeps_both_whole =
      a.nx == grid.nx && b.nx == grid.nx && a.ny == grid.ny && b.ny == grid.ny;
  const bool both_repeat =
      first.repetition() == Repetition::periodic && second.repetition() == Repetition::periodic;
  return {grid, std::move(heights),
          keeps_both_whole && both_repeat ? Repetition::periodic : Repetition::none};
}

CompositeModuli composite(const Elasticity &first, const Elasticity &second) {
  double normal = 0, shear = 0;
  for (const auto &[young, nu] : {first, second}) {
    require_positive(young, "Young's modulus");
    if (!(nu > -1 && nu <= 0.5))
      fail("Poisson's ratio is {}. Give a value above -1 and at most 0.5.", nu);
    normal += (1 - nu * nu) / young;
    shear += (2 - nu) * (1 + nu) / (2 * young);
  }
  return {1 / normal, 1 / shear, shear / (2 * normal) - 1};
}

} // namespace asperity::bem
