// A self-affine surface by random midpoint displacement (the diamond-square method).
#include "base/fail.h"
#include "surface/random.h"

#include <asperity/bem/surface.h>

#include <algorithm>
#include <array>

namespace asperity::bem {
namespace {
constexpr int finest_resolution = 14; // the largest grid that a Surface may have
}

Surface generate(const MidpointSettings &settings) {
  if (settings.resolution < 1 || settings.resolution > finest_resolution)
    fail("The resolution is {}. Give n from 1 to {}, for 2^n + 1 heights a side.",
         settings.resolution, finest_resolution);
  if (!(settings.hurst >= 0 && settings.hurst <= 1))
    fail("The Hurst exponent is {}. Give a value from 0 to 1.", settings.hurst);
  require_positive(settings.size, "The size");
  require_positive(settings.maximum_height, "The maximum height");

  const int last = 1 << settings.resolution, n = last + 1;
  std::vector<double> heights(std::size_t(n) * n);
  const auto z = [&](int i, int j) -> double & { return heights[std::size_t(j) * n + i]; };
  NormalNumbers normal(settings.seed);
  double deviation = 1;
  using Offsets = std::array<std::array<int, 2>, 4>;
  const auto displace = [&](int i, int j, const Offsets &offsets) {
    double sum = 0, count = 0;
    for (const auto &[di, dj] : offsets)
      if (i + di >= 0 && i + di <= last && j + dj >= 0 && j + dj <= last) {
        sum += z(i + di, j + dj);
        ++count;
      }
    z(i, j) = sum / count + deviation * normal();
  };
  // The corners stay level. Each half step, to the squares' centres and then to their sides,
  // shortens the spacing by sqrt(2). A finer resolution only adds detail to a coarser one.
  const double decay = portable_exp(-0.5 * settings.hurst * std::numbers::ln2);
  for (int h = last / 2; h > 0; h /= 2) {
    deviation *= decay;
    for (int j = h; j < n; j += 2 * h)
      for (int i = h; i < n; i += 2 * h)
        displace(i, j, {{{-h, -h}, {h, -h}, {-h, h}, {h, h}}});
    deviation *= decay;
    for (int j = 0; j < n; j += h)
      for (int i = j / h % 2 == 0 ? h : 0; i < n; i += 2 * h)
        displace(i, j, {{{-h, 0}, {h, 0}, {0, -h}, {0, h}}});
  }

  const auto [bottom, top] = std::ranges::minmax(heights);
  const double span = top - bottom;
  for (double &height : heights)
    height = (height - bottom) / span * settings.maximum_height;
  return {{n, n, settings.size / n, settings.size / n}, std::move(heights)};
}

} // namespace asperity::bem
