#include "surface/outliers.h"

#include "base/fail.h"
#include "base/parallel.h"

#include <numeric>

namespace asperity::bem {
namespace {

/// The median is taken over this many cells to each side.
constexpr int reach = 2;
constexpr std::size_t side = 2 * reach + 1;

/// The scatter is estimated from about this many points, of which it drops the wildest.
constexpr std::size_t sample_size = 20000, kept_percent = 99;

constexpr std::size_t chunk = 16384;

} // namespace

double local_median(const Surface &surface, int ix, int iy) {
  const Grid &grid = surface.grid();
  std::array<double, side * side> near{};
  std::size_t count = 0;
  for (int j = std::max(iy - reach, 0); j <= std::min(iy + reach, grid.ny - 1); ++j)
    for (int i = std::max(ix - reach, 0); i <= std::min(ix + reach, grid.nx - 1); ++i)
      if (!std::isnan(surface(i, j)))
        near[count++] = surface(i, j);
  std::nth_element(near.begin(), near.begin() + count / 2, near.begin() + count);
  return near[count / 2];
}

double local_scatter(const Surface &surface) {
  const Grid &grid = surface.grid();
  std::vector<double> squares;
  const std::size_t stride = grid.cells() / sample_size | 1; // odd, so as to visit all columns
  for (std::size_t cell = 0; cell < grid.cells(); cell += stride)
    if (const double z = surface.heights()[cell]; !std::isnan(z))
      squares.push_back(
          std::pow(z - local_median(surface, int(cell % grid.nx), int(cell / grid.nx)), 2));
  if (squares.size() < 2)
    return 0;
  const auto kept = squares.begin() + std::ptrdiff_t(squares.size() * kept_percent / 100);
  std::nth_element(squares.begin(), kept, squares.end());
  return std::sqrt(std::accumulate(squares.begin(), kept, 0.0) / double(kept - squares.begin()));
}

Surface remove_outliers(const Surface &surface, double threshold) {
  require_positive(threshold, "The outlier threshold");
  const Grid &grid = surface.grid();
  const double allowed = threshold * local_scatter(surface);
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  for_chunks(heights.size(), chunk, [&](std::size_t begin, std::size_t end) {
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
