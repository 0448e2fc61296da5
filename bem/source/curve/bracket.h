#pragma once

#include <asperity/bem/curve.h>

namespace asperity::bem {

/// A convex curve between two nodes lies under their chord and above their tangents.
struct Bracket {
  CurvePoint left, right;

  double chord() const { return (right.pressure - left.pressure) / (right.closure - left.closure); }

  /// The greatest relative width of the bracket; infinite if the slopes fail to rise by more than
  /// the relative `noise` of the pressures explains.
  double relative_width(double noise) const;

  /// The point at which closure + compliance * pressure equals `value`. On a convex curve it lies
  /// on two parabolas that stay inside the bracket and keep the slope continuous; else on the
  /// chord.
  CurvePoint interpolate(double value, double compliance, bool convex) const;
};

} // namespace asperity::bem
