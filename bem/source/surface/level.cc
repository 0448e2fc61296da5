// Subtracts the least-squares plane or quadric, in coordinates from -1 to 1.
#include "surface/form.h"

#include <Eigen/QR>

#include <cmath>

namespace asperity::bem {

Surface subtract_form(const Surface &surface, const Surface &fitted, Level form) {
  if (form == Level::none)
    return surface;
  using Terms = Eigen::Matrix<double, 6, 1>;
  const Grid &grid = surface.grid();
  const double curved = form == Level::quadric ? 1 : 0, mean = statistics(surface).mean;
  const auto terms = [&](int ix, int iy) {
    const double x = (2.0 * ix + 1) / grid.nx - 1, y = (2.0 * iy + 1) / grid.ny - 1;
    return Terms(1, x, y, curved * x * x, curved * x * y, curved * y * y);
  };
  Eigen::Matrix<double, 6, 6> normal = Eigen::Matrix<double, 6, 6>::Zero();
  Terms moments = Terms::Zero();
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix)
      if (!std::isnan(fitted(ix, iy))) {
        const Terms row = terms(ix, iy);
        normal.noalias() += row * row.transpose();
        moments += row * (surface(ix, iy) - mean);
      }
  const Terms fit = normal.colPivHouseholderQr().solve(moments);
  std::vector<double> heights;
  heights.reserve(grid.cells());
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix)
      heights.push_back(surface(ix, iy) - mean - fit.dot(terms(ix, iy)));
  return {grid, std::move(heights)};
}

Surface level(const Surface &surface, Level form) {
  if (form != Level::automatic)
    return subtract_form(surface, surface, form);
  const Surface bearing = without_pits(surface);
  return subtract_form(surface, bearing, form_of(bearing));
}

} // namespace asperity::bem
