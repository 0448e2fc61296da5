// A convex curve lies below its chord and above its tangents, so two nodes bound it between them.
// The interpolant is a pair of parabolas that meet where the tangents cross, which keeps it convex.
// With a hardness the curve bends both ways, and they meet in the middle.
#include "curve/bracket.h"

#include <algorithm>
#include <cmath>

namespace asperity::bem {
namespace {

/// Where the tangents cross, as a share of the interval; outside (0, 1) if the slopes do not rise.
double crossing(const Bracket &b) {
  return (b.right.tangent - b.chord()) / (b.right.tangent - b.left.tangent);
}

/// A node's slope is that of a few cells, so it counts only within this share of the chord's. That
/// keeps the curve rising.
constexpr double most_bend = 0.5;

/// The slope changes evenly up to the knot, and from there to the end.
struct Slopes {
  double first, knot, at_knot, last; ///< the knot counts from the start
};

Slopes slopes_of(const Bracket &b, Interpolation interpolation) {
  const double length = b.right.closure - b.left.closure, chord = b.chord();
  if (interpolation == Interpolation::bent && b.left.pressure > 0 && chord > 0) {
    const auto limited = [&](const CurvePoint &node) {
      return std::clamp(node.tangent, (1 - most_bend) * chord, (1 + most_bend) * chord);
    };
    const double first = limited(b.left), last = limited(b.right);
    return {first, length / 2, 2 * chord - (first + last) / 2, last};
  }
  const double knot = crossing(b) * length;
  const bool rises = b.left.pressure > 0 && b.left.tangent < chord && knot > 0 && knot < length;
  if (interpolation == Interpolation::convex && rises)
    return {b.left.tangent, knot, chord, b.right.tangent};
  return {chord, length, chord, chord};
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

CurvePoint Bracket::interpolate(double value, double compliance,
                                Interpolation interpolation) const {
  const double length = right.closure - left.closure;
  const auto [first, knot, at_knot, last] = slopes_of(*this, interpolation);

  // The start of the parabola that holds the value.
  double closure = left.closure, pressure = left.pressure, tangent = first;
  double curvature = (at_knot - first) / knot;
  const double knot_pressure = left.pressure + knot * (first + at_knot) / 2;
  if (knot < length && value >= left.closure + knot + compliance * knot_pressure) {
    closure += knot;
    pressure = knot_pressure;
    tangent = at_knot;
    curvature = (last - at_knot) / (length - knot);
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
  double touched = share; // of the cells that come to touch in the interval
  if (left.pressure == 0) // the first do from the start
    touched = 1;
  else if (interpolation == Interpolation::bent && right.pressure > left.pressure)
    touched = (point.pressure - left.pressure) / (right.pressure - left.pressure);
  point.stiffness = interpolation == Interpolation::convex
                        ? point.tangent
                        : std::lerp(left.stiffness, right.stiffness, touched);
  point.area_fraction = std::lerp(left.area_fraction, right.area_fraction, touched);
  point.mean_gap = std::lerp(left.mean_gap, right.mean_gap, share);
  return point;
}

} // namespace asperity::bem
