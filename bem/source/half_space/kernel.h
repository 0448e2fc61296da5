#pragma once

#include "half_space/wave_table.h"

#include <asperity/bem/solver.h>

namespace asperity::bem {

/// A displacement at an offset of (i, j) cells. It is even in both.
using OffsetFunction = std::function<double(int, int)>;

/// The displacement under a force on one cell, relative to that cell's own displacement. Lengths
/// are in units of dx. With mirrored edges the force's three images must be added.
class Influence {
public:
  Influence(Kernel kernel, const Grid &grid);

  /// At an offset of (i, j) cells; 1 at (0, 0), and nowhere below 0.
  double operator()(int i, int j) const { return times_pi(i, j) / own; }

  /// The same for a point force on an endless half-space, at the distance r.
  double of_point(double r) const { return 1 / (r * own); }

  /// Ewald's smooth part, erf(r / width) / r, which turns into the true kernel far away.
  OffsetFunction smooth_part(double width) const;

  /// What a convolution on every so many cells needs: the function itself, and with mirrored edges
  /// its values for the window flipped in x, in y and in both.
  std::vector<OffsetFunction> with_images(const OffsetFunction &function, int stride_x,
                                          int stride_y) const;

  /// A cell's own displacement under a unit force, times E * dx.
  double self_compliance() const;

  /// Where the window repeats: the mean displacement under a unit force.
  double mean() const { return images() * lift / own; }

  /// Of a force, with itself.
  int images() const { return kernel == Kernel::mirrored ? 4 : 1; }

  /// dy / dx.
  double aspect() const { return dy; }

  const Kernel kernel;

private:
  double times_pi(int i, int j) const;

  double dy;
  std::shared_ptr<const WaveTable> waves; // null for a punch
  double lift = 0;                        // added to the waves
  double own = 1;
};

} // namespace asperity::bem
