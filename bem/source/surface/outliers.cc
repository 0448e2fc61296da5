#include "surface/outliers.h"

#include "base/archive.h"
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

/// A spike stands further from its neighbours' median than all of these: so many times the scatter
/// of such distances, Sq, and the neighbours' own median distance from their median.
constexpr double spike_scatters = 8, least_spike_in_sq = 0.5, least_spike_in_spreads = 4;

/// On a shorter side, the neighbourhood of a point is no small part of the scan.
constexpr int fewest_cells_for_spikes = 16;

/// The measured heights among the 5 x 5 around a point.
class Neighbours {
public:
  Neighbours(const Surface &surface, int ix, int iy) {
    const Grid &grid = surface.grid();
    for (int j = std::max(iy - reach, 0); j <= std::min(iy + reach, grid.ny - 1); ++j)
      for (int i = std::max(ix - reach, 0); i <= std::min(ix + reach, grid.nx - 1); ++i)
        if (!std::isnan(surface(i, j)))
          values[count++] = surface(i, j);
  }

  double median() {
    std::nth_element(values.begin(), values.begin() + count / 2, values.begin() + count);
    return values[count / 2];
  }

  double median_distance_from(double height) const {
    Neighbours distances = *this;
    for (double &value : distances.values)
      value = std::abs(value - height);
    return distances.median();
  }

private:
  std::array<double, side * side> values{};
  std::size_t count = 0;
};

/// Whether the neighbours' median lies within `distance` of the point. Counting tells that far
/// sooner than sorting does.
bool is_near_median(const Surface &surface, int ix, int iy, double distance) {
  const Grid &grid = surface.grid();
  const double height = surface(ix, iy);
  int measured = 0;
  int far_below = 0;
  int far_above = 0;
  for (int j = std::max(iy - reach, 0); j <= std::min(iy + reach, grid.ny - 1); ++j)
    for (int i = std::max(ix - reach, 0); i <= std::min(ix + reach, grid.nx - 1); ++i) {
      measured += std::isnan(surface(i, j)) ? 0 : 1;
      far_below += surface(i, j) < height - distance ? 1 : 0;
      far_above += surface(i, j) > height + distance ? 1 : 0;
    }
  return 2 * std::max(far_below, far_above) < measured;
}

/// The rms of `deviation(ix, iy)` over a sample of the measured points, without the wildest.
template <class Deviation> double trimmed_rms(const Surface &surface, const Deviation &deviation) {
  const Grid &grid = surface.grid();
  std::vector<double> squares;
  const std::size_t stride = grid.cells() / sample_size | 1; // odd, so as to visit all columns
  for (std::size_t cell = 0; cell < grid.cells(); cell += stride)
    if (!std::isnan(surface.heights()[cell]))
      squares.push_back(std::pow(deviation(int(cell % grid.nx), int(cell / grid.nx)), 2));
  if (squares.size() < 2)
    return 0;
  const auto kept = squares.begin() + std::ptrdiff_t(squares.size() * kept_percent / 100);
  std::nth_element(squares.begin(), kept, squares.end());
  return std::sqrt(std::accumulate(squares.begin(), kept, 0.0) / double(kept - squares.begin()));
}

/// Gives each measured point the height `replacement(ix, iy)`.
template <class Replacement>
Surface replace_heights(const Surface &surface, const Replacement &replacement) {
  const Grid &grid = surface.grid();
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  for_chunks(heights.size(), chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t cell = begin; cell < end; ++cell)
      if (!std::isnan(heights[cell]))
        heights[cell] = replacement(int(cell % grid.nx), int(cell / grid.nx));
  });
  const bool is_unchanged =
      bytes_of(std::span<const double>(heights)) == bytes_of(surface.heights());
  return is_unchanged ? surface : Surface(grid, std::move(heights), surface.repetition());
}

} // namespace

double local_median(const Surface &surface, int ix, int iy) {
  return Neighbours(surface, ix, iy).median();
}

double local_scatter(const Surface &surface) {
  return trimmed_rms(
      surface, [&](int ix, int iy) { return surface(ix, iy) - local_median(surface, ix, iy); });
}

Surface remove_outliers(const Surface &surface, double threshold) {
  require_positive(threshold, "The outlier threshold");
  const double allowed = threshold * local_scatter(surface);
  return replace_heights(surface, [&](int ix, int iy) {
    const double median = local_median(surface, ix, iy);
    return std::abs(surface(ix, iy) - median) > allowed ? median : surface(ix, iy);
  });
}

Surface remove_spikes(const Surface &surface) {
  if (std::min(surface.grid().nx, surface.grid().ny) < fewest_cells_for_spikes)
    return surface;
  const Surface flat = level(surface, Level::quadric);
  const double sq = trimmed_rms(flat, flat);
  const double allowed = std::max(spike_scatters * local_scatter(flat), least_spike_in_sq * sq);
  return replace_heights(surface, [&](int ix, int iy) {
    if (is_near_median(flat, ix, iy, allowed))
      return surface(ix, iy);
    Neighbours near(flat, ix, iy);
    const double median = near.median();
    const double excess = flat(ix, iy) - median;
    const bool is_spike =
        std::abs(excess) > allowed &&
        std::abs(excess) > least_spike_in_spreads * near.median_distance_from(median);
    return is_spike ? surface(ix, iy) - excess : surface(ix, iy);
  });
}

} // namespace asperity::bem
