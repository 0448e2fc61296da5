#include <asperity/bem/surface.h>

#include <cmath>
#include <limits>

namespace asperity::bem {
namespace {

double mean_square_difference(const Surface &surface, int step_x, int step_y) {
  double sum = 0, count = 0;
  for (int iy = step_y; iy < surface.grid().ny; ++iy)
    for (int ix = step_x; ix < surface.grid().nx; ++ix) {
      const double rise = surface(ix, iy) - surface(ix - step_x, iy - step_y);
      if (std::isnan(rise))
        continue;
      sum += rise * rise;
      ++count;
    }
  return count > 0 ? sum / count : 0;
}

} // namespace

Statistics statistics(const Surface &surface) {
  const Grid &grid = surface.grid();
  const auto heights = surface.heights();
  Statistics result;
  result.minimum = std::numeric_limits<double>::infinity();
  result.maximum = -result.minimum;
  std::size_t peak = 0;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    result.missing_points += std::isnan(heights[i]) ? 1 : 0;
    result.minimum = heights[i] < result.minimum ? heights[i] : result.minimum;
    if (heights[i] > result.maximum) {
      result.maximum = heights[i];
      peak = i;
    }
  }
  result.peak_ix = int(peak % grid.nx);
  result.peak_iy = int(peak / grid.nx);

  // Sums run over depths below the peak, so that an offset costs no digits.
  const auto count = double(heights.size() - result.missing_points);
  double depth = 0;
  for (const double z : heights)
    depth += std::isnan(z) ? 0 : result.maximum - z;
  depth /= count;
  result.mean = result.maximum - depth;

  double magnitudes = 0, squares = 0, cubes = 0, fourth_powers = 0;
  for (const double z : heights) {
    if (std::isnan(z))
      continue;
    const double d = depth - (result.maximum - z);
    magnitudes += std::abs(d);
    squares += d * d;
    cubes += d * d * d;
    fourth_powers += d * d * d * d;
  }
  result.sa = magnitudes / count;
  result.sq = std::sqrt(squares / count);
  result.skewness = cubes / count / std::pow(result.sq, 3);
  result.kurtosis = fourth_powers / count / std::pow(result.sq, 4);
  result.rms_slope = std::sqrt(mean_square_difference(surface, 1, 0) / (grid.dx * grid.dx) +
                               mean_square_difference(surface, 0, 1) / (grid.dy * grid.dy));
  return result;
}

} // namespace asperity::bem
