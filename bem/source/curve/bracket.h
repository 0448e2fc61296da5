#pragma once

#include <asperity/bem/curve.h>

namespace asperity::bem {

enum class Interpolation {
  straight, ///< the chord
  convex,   ///< two parabolas that stay inside the bracket and keep the slope continuous
  bent      ///< two parabolas that meet in the middle, with about the nodes' slopes
};

/// A convex curve between two nodes lies under their chord and above their tangents.
struct Bracket {
  CurvePoint left, right;

  double chord() const { return (right.pressure - left.pressure) / (right.closure - left.closure); }

  /// The greatest relative width of the bracket; infinite if the slopes fail to rise by more than
  /// the relative `noise` of the pressures explains.
  double relative_width(double noise) const;

  /// The pressure by which one parabola with the nodes' slopes would miss, twice over.
  double misfit() const {
    return (left.tangent + right.tangent - 2 * chord()) * (right.closure - left.closure);
  }

  /// The point at which closure + compliance * pressure equals `value`.
  CurvePoint interpolate(double value, double compliance, Interpolation interpolation) const;
};

} // namespace asperity::bem
