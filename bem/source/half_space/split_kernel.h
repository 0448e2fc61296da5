#pragma once

#include "half_space/canvas.h"
#include "half_space/convolution.h"
#include "half_space/kernel.h"

#include <array>

namespace asperity::bem {

/// The kernel to about 1e-3, as a short-range stencil plus a smooth rest that is convolved on a
/// coarser grid (particle-particle, particle-mesh). The product is symmetric, and its cost follows
/// the number of cells once the coarse grid is small.
class SplitKernel {
public:
  struct Workspace {
    Convolution<float>::Buffer buffer;
    std::vector<float> coarse;
  };

  /// `coarsening` counts the longer side of a cell. With 1 the whole kernel is convolved.
  SplitKernel(int nx, int ny, const Influence &influence, int coarsening);

  /// Whether the stencil for this coarsening fits a Canvas.
  static bool fits(const Influence &influence, int coarsening);

  /// The time of one product with this many cells, in units of about a nanosecond.
  double cost(std::size_t cells) const;

  /// The displacement at the canvas's cells under its painted forces.
  void apply(const Canvas &canvas, std::span<float> result, Workspace &workspace) const;

private:
  /// Cubic B-spline transfer between the fine and the coarse nodes of one axis.
  struct Axis {
    Axis(int fine, int ratio);
    int fine, ratio, coarse;
    std::vector<std::array<float, 4>> weights; // for each fine node
    std::vector<int> first;                    // the first of its four coarse nodes
  };

  void scatter_row(const Canvas &canvas, int iy, float weight, float *line) const;
  bool restrict_row(const Canvas &canvas, int row, float *line) const;
  void interpolate_row(const Canvas &canvas, int iy, const float *coarse, float *result) const;

  Axis x, y;
  Stencil near;
  Convolution<float> far;
};

} // namespace asperity::bem
