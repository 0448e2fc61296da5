// Subtracts the least-squares plane or quadric, in coordinates from -1 to 1.
#include <asperity/bem/surface.h>

#include <Eigen/QR>

#include <cmath>

namespace asperity::bem {

Surface level(const Surface &surface, Level form) {
  if (form == Level::automatic)
    form = form_of(surface);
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
      if (!std::isnan(surface(ix, iy))) {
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

} // namespace asperity::bem
