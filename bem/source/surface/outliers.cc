#include "surface/outliers.h"

#include "base/fail.h"
#include "base/parallel.h"

#include <numeric>

namespace asperity::bem {

double local_median(const Surface &surface, int ix, int iy) {
  const Grid &grid = surface.grid();
  std::array<double, 25> near{};
  std::size_t count = 0;
  for (int j = std::max(iy - 2, 0); j <= std::min(iy + 2, grid.ny - 1); ++j)
    for (int i = std::max(ix - 2, 0); i <= std::min(ix + 2, grid.nx - 1); ++i)
      if (!std::isnan(surface(i, j)))
        near[count++] = surface(i, j);
  std::nth_element(near.begin(), near.begin() + count / 2, near.begin() + count);
  return near[count / 2];
}

double local_scatter(const Surface &surface) {
  const Grid &grid = surface.grid();
  std::vector<double> squares;
  for (std::size_t cell = 0; cell < grid.cells(); cell += grid.cells() / 20000 | 1)
    if (const double z = surface.heights()[cell]; !std::isnan(z))
      squares.push_back(
          std::pow(z - local_median(surface, int(cell % grid.nx), int(cell / grid.nx)), 2));
  if (squares.size() < 2)
    return 0;
  const auto kept = squares.begin() + std::ptrdiff_t(squares.size() * 99 / 100);
  std::nth_element(squares.begin(), kept, squares.end());
  return std::sqrt(std::accumulate(squares.begin(), kept, 0.0) / double(kept - squares.begin()));
}

Surface remove_outliers(const Surface &surface, double threshold) {
  require_positive(threshold, "The outlier threshold");
  const Grid &grid = surface.grid();
  const double allowed = threshold * local_scatter(surface);
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  for_chunks(heights.size(), 16384, [&](std::size_t begin, std::size_t end) {
    for (std::size_t cell = begin; cell < end; ++cell) {
      if (std::isnan(heights[cell]))
        continue;
      const double median = local_median(surface, int(cell % grid.nx), int(cell / grid.nx));
      if (std::abs(heights[cell] - median) > allowed)
        heights[cell] = median;
    }
  });
  return {grid, std::move(heights)};
}

} // namespace asperity::bem
