// Projects the heights on the window's first cosines, which need no taper at its edges.
#include "surface/long_waves.h"

#include <array>
#include <cmath>
#include <numbers>

namespace asperity::bem {
namespace {

/// The cosines count half waves across the window, along each axis and in all.
constexpr int orders = 4;
constexpr double most_half_waves = 3.5;

using Orders = std::array<double, orders>;

std::vector<Orders> unit_cosines(int count) {
  std::vector<Orders> cosines(count);
  for (int i = 0; i < count; ++i)
    for (int m = 0; m < std::min(orders, count); ++m)
      cosines[i][m] = std::sqrt((m == 0 ? 1.0 : 2.0) / count) *
                      std::cos(std::numbers::pi * m * (i + 0.5) / count);
  return cosines;
}

} // namespace

double long_wave_share(const Surface &surface) {
  const Grid &grid = surface.grid();
  const double mean = statistics(surface).mean;
  const std::vector<Orders> along_x = unit_cosines(grid.nx), along_y = unit_cosines(grid.ny);
  std::array<Orders, orders> amplitudes{};
  double total = 0;
  for (int iy = 0; iy < grid.ny; ++iy) {
    Orders row{};
    for (int ix = 0; ix < grid.nx; ++ix) {
      const double z = std::isnan(surface(ix, iy)) ? 0 : surface(ix, iy) - mean;
      total += z * z;
      for (int m = 0; m < orders; ++m)
        row[m] += z * along_x[ix][m];
    }
    for (int n = 0; n < orders; ++n)
      for (int m = 0; m < orders; ++m)
        amplitudes[n][m] += row[m] * along_y[iy][n];
  }

  double in_long_waves = 0;
  for (int n = 0; n < orders; ++n)
    for (int m = 0; m < orders; ++m)
      if (std::hypot(m, n) < most_half_waves)
        in_long_waves += amplitudes[n][m] * amplitudes[n][m];
  return total > 0 ? in_long_waves / total : 0;
}

} // namespace asperity::bem
