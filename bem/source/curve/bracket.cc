// A convex curve lies below its chord and above its tangents, so two nodes bound it between them.
// The interpolant is a pair of parabolas that meet where the tangents cross, which keeps it convex.
#include "curve/bracket.h"

#include <algorithm>
#include <cmath>

namespace asperity::bem {
namespace {

/// Where the tangents cross, as a share of the interval; outside (0, 1) if the slopes do not rise.
double crossing(const Bracket &b) {
  return (b.right.tangent - b.chord()) / (b.right.tangent - b.left.tangent);
}

} // namespace

double Bracket::relative_width(double noise) const {
  const double length = right.closure - left.closure;
  const double slack = noise * right.pressure / length;
  const double rise = chord() - left.tangent;
  const double fall = right.tangent - chord();
  if (std::abs(fall) <= slack && (left.pressure == 0 || std::abs(rise) <= slack))
    return 0; // straight, as is the first segment
  if (left.pressure == 0 || rise < -slack || fall < -slack)
    return std::numeric_limits<double>::infinity();
  const double at = std::clamp(crossing(*this), 0.0, 1.0) * length;
  return rise * at / (left.pressure + left.tangent * at);
}

CurvePoint Bracket::interpolate(double value, double compliance, bool convex) const {
  const double length = right.closure - left.closure, slope = chord();

  // The start of the parabola that holds the value; a straight line if the curve is not convex.
  double closure = left.closure, pressure = left.pressure, tangent = slope, curvature = 0;
  const double knot = crossing(*this) * length;
  if (convex && left.pressure > 0 && left.tangent < slope && knot > 0 && knot < length) {
    const double knot_pressure = left.pressure + knot * (left.tangent + slope) / 2;
    if (value < left.closure + knot + compliance * knot_pressure) {
      tangent = left.tangent;
      curvature = (slope - left.tangent) / knot;
    } else {
      closure += knot;
      pressure = knot_pressure;
      curvature = (right.tangent - slope) / (length - knot);
    }
  }

  // Solves closure + compliance * pressure = value, in the form that does not cancel.
  const double rest = std::max(value - closure - compliance * pressure, 0.0);
  const double linear = 1 + compliance * tangent;
  const double step =
      2 * rest / (linear + std::sqrt(linear * linear + 2 * compliance * curvature * rest));

  CurvePoint point;
  point.closure = compliance == 0 ? value : closure + step;
  point.pressure = pressure + step * (tangent + curvature * step / 2);
  point.tangent = tangent + curvature * step;
  const double share = (point.closure - left.closure) / length;
  const double early = left.pressure == 0 ? 1 : share; // the first cells touch from the start
  point.stiffness = convex ? point.tangent : std::lerp(left.stiffness, right.stiffness, early);
  point.area_fraction = std::lerp(left.area_fraction, right.area_fraction, early);
  point.mean_gap = std::lerp(left.mean_gap, right.mean_gap, share);
  return point;
}

} // namespace asperity::bem
