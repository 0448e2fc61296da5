#pragma once

#include <asperity/bem/solver.h>

namespace asperity::bem {

/// The displacement under a force on one cell, relative to that cell's own displacement.
/// Lengths are in units of dx.
class Influence {
public:
  Influence(Kernel kernel, double aspect);

  /// At an offset of (i, j) cells; 1 at (0, 0).
  double operator()(int i, int j) const { return times_pi(i, j) / own; }

  /// The same for a point force, at the distance r.
  double of_point(double r) const { return 1 / (r * own); }

  /// A cell's own displacement under a unit force, times E * dx.
  double self_compliance() const;

  /// dy / dx.
  double aspect() const { return dy; }

private:
  double times_pi(int i, int j) const;

  Kernel kernel;
  double dy, own;
};

} // namespace asperity::bem
