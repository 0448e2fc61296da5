// The displacement of an elastic half-space under a uniform pressure on one cell: the integral of
// 1/r over a rectangle (Love, 1929), or the arcsine form for square cells.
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

} // namespace

Influence::Influence(Kernel kernel, double aspect)
    : kernel(kernel), dy(aspect), own(times_pi(0, 0)) {}

double Influence::self_compliance() const { return own / std::numbers::pi; }

double Influence::times_pi(int i, int j) const {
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
