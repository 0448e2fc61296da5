// The displacement of an elastic half-space under a uniform pressure on one cell: the integral of
// 1/r over a rectangle (Love, 1929), or the arcsine form for square cells.
//
// Where the window repeats, a wave of pressure gives 2 / (E |q|) times itself, and the mean gives
// nothing. A constant is added here, so that no force lifts any cell. The solvers may then treat
// the window as a flat punch whose compliance is that constant, and the closure is unchanged.
#include "half_space/kernel.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace asperity::bem {
namespace {

/// From this many half-widths of a cell on, multipole() is exact to round-off.
constexpr double far_field = 100;

/// The antiderivative of 1/r in both directions.
double corner(double u, double v) {
  return u * std::asinh(v / std::abs(u)) + v * std::asinh(u / std::abs(v));
}

/// The mean of 1/r over a cell of half-widths a and b, to fourth order in its size. Far away this
/// is cheaper than Love's closed form and free of its cancellation.
double multipole(double x, double y, double a, double b) {
  const double s = 1 / (x * x + y * y), cx = x * x * s, cy = y * y * s;
  const double a2 = a * a * s, b2 = b * b * s;
  const auto quartic = [](double c) { return 105 * c * c - 90 * c + 9; };
  return std::sqrt(s) * (1 + (a2 * (3 * cx - 1) + b2 * (3 * cy - 1)) / 6 +
                         (a2 * a2 * quartic(cx) + b2 * b2 * quartic(cy)) / 120 +
                         a2 * b2 * (105 * cx * cy - 12) / 36);
}

/// Beyond this many widths Ewald's near part is below round-off.
constexpr double split_reach = 5;

/// The power of erf by which the cell's shape is blended in, late enough to stay smooth.
constexpr int blend_power = 12;

/// The lift is at least that of a point force at this many of the window's periods.
constexpr double farthest_lift = 2;

/// The transform of 1 / r, per cell.
double wave_compliance(double q, double aspect) { return 2 * std::numbers::pi / (q * aspect); }

} // namespace

Influence::Influence(Kernel kernel, const Grid &grid) : kernel(kernel), dy(grid.dy / grid.dx) {
  if (!is_punch(kernel)) {
    const int copies = kernel == Kernel::mirrored ? 2 : 1;
    waves = std::make_shared<const WaveTable>(copies * grid.nx, copies * grid.ny, dy,
                                              [&](double q) { return wave_compliance(q, dy); });
    const double period = std::max<double>(waves->period_x, waves->period_y * dy);
    lift = std::max(-waves->minimum(), 1 / (farthest_lift * period));
  }
  own = times_pi(0, 0);
}

OffsetFunction Influence::smooth_part(double width) const {
  if (waves) {
    const auto smooth =
        std::make_shared<const WaveTable>(waves->period_x, waves->period_y, dy, [&](double q) {
          const double x = q * width / 2;
          return x < split_reach ? wave_compliance(q, dy) * std::erfc(x) : 0;
        });
    return [this, smooth](int i, int j) { return ((*smooth)(i, j) + lift) / own; };
  }
  return [this, width](int i, int j) {
    const double y = j * dy;
    const double r = std::sqrt(double(i) * i + y * y);
    if (r > split_reach * width)
      return (*this)(i, j);
    if (r == 0)
      return of_point(width) * 2 * std::numbers::inv_sqrtpi;
    const double share = std::erf(r / width);
    return share * of_point(r) + std::pow(share, blend_power) * ((*this)(i, j) - of_point(r));
  };
}

std::vector<OffsetFunction> Influence::with_images(const OffsetFunction &function, int stride_x,
                                                   int stride_y) const {
  std::vector<OffsetFunction> all;
  all.reserve(images());
  for (int image = 0; image < images(); ++image) {
    const int shift_x = image % 2 == 1 ? waves->period_x / 2 : 0;
    const int shift_y = image / 2 == 1 ? waves->period_y / 2 : 0;
    all.emplace_back(
        [=](int i, int j) { return function(shift_x + i * stride_x, shift_y + j * stride_y); });
  }
  return all;
}

double Influence::self_compliance() const { return own / std::numbers::pi; }

double Influence::times_pi(int i, int j) const {
  if (waves)
    return (*waves)(i, j) + lift;
  const double x = i, y = j * dy, a = 0.5, b = dy / 2;
  if (kernel == Kernel::arcsine)
    return i == 0 && j == 0 ? 2.0 : 2 * std::asin(0.5 / std::sqrt(x * x + y * y));
  const double far = far_field * std::max(a, b);
  if (x * x + y * y > far * far)
    return multipole(x, y, a, b);
  return (corner(x + a, y + b) - corner(x + a, y - b) - corner(x - a, y + b) +
          corner(x - a, y - b)) /
         dy;
}

} // namespace asperity::bem
