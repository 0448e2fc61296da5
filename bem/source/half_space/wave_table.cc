#include "half_space/wave_table.h"

#include "base/parallel.h"
#include "half_space/even_spectrum.h"

#include <cmath>
#include <numbers>

namespace asperity::bem {
namespace {

constexpr std::size_t wave_rows_per_task = 32;

} // namespace

WaveTable::WaveTable(int period_x, int period_y, double aspect,
                     const std::function<double(double)> &spectrum)
    : period_x(period_x), period_y(period_y), width(period_x / 2 + 1) {
  const std::size_t height = period_y / 2 + 1;
  const double step_x = 2 * std::numbers::pi / period_x;
  const double step_y = 2 * std::numbers::pi / (period_y * aspect);
  const double waves = double(period_x) * period_y;
  values.resize(width * height);
  for_chunks(height, wave_rows_per_task, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = begin; j < end; ++j)
      for (std::size_t i = j == 0 ? 1 : 0; i < width; ++i) {
        const double qx = double(i) * step_x;
        const double qy = double(j) * step_y;
        values[j * width + i] = spectrum(std::sqrt(qx * qx + qy * qy)) / waves;
      }
  });
  transform_even(values.data(), period_x, 1, height, width);
  transform_even(values.data(), period_y, width, width, 1);
}

double WaveTable::minimum() const { return *std::min_element(values.begin(), values.end()); }

} // namespace asperity::bem
