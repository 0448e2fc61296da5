#pragma once

#include "half_space/kernel.h"
#include "half_space/product.h"

#include <array>

namespace asperity::bem {

/// The kernel to about 1e-3, as a short-range stencil plus a smooth rest that is convolved on a
/// coarser grid (particle-particle, particle-mesh). Its cost follows the number of cells once the
/// coarse grid is small.
class SplitKernel : public Product {
public:
  /// `coarsening` counts the longer side of a cell.
  SplitKernel(int nx, int ny, const Influence &influence, int coarsening);

  /// Whether the stencil for this coarsening fits a Canvas, and a window that repeats.
  static bool fits(int nx, int ny, const Influence &influence, int coarsening);

  double cost(std::size_t cells) const override;
  double accuracy() const override { return error; }
  int reach() const override { return std::max(near.radius_x, near.radius_y); }
  void apply(const Canvas &canvas, std::span<float> result, Workspace &workspace) const override;

private:
  /// Cubic B-spline transfer between the fine and the coarse nodes of one axis.
  struct Axis {
    /// With `folds`, the coarse nodes beyond the window are added to their images within it.
    Axis(int fine, int ratio, Kernel kernel, bool folds);

    /// The fine nodes that a coarse one reaches.
    int begin(int node) const { return std::max(0, (node - 3) * ratio - shift); }
    int end(int node) const { return std::min(fine, (node + 1) * ratio - shift); }

    int fine, ratio, coarse;
    int shift = 0; // of the fine nodes, to centre the coarse ones
    Extent extent;
    std::vector<int> home;                     // of each coarse node in the convolution
    std::vector<std::vector<int>> gathered;    // the reverse
    std::vector<float> taps;                   // of a coarse node's fine ones
    std::vector<std::array<float, 4>> weights; // for each fine node
    std::vector<int> first;                    // the first of its four coarse nodes
  };

  SplitKernel(int nx, int ny, const Influence &influence, int coarsening,
              const OffsetFunction &smooth);

  bool has_cells(const Canvas &canvas, int row) const;
  void scatter_row(const Canvas &canvas, int iy, float weight, float *line) const;
  void restrict_row(const Canvas &canvas, int row, float *line) const;
  void convolve_coarsely(const Canvas &canvas, Workspace &workspace) const;
  void interpolate_row(const Canvas &canvas, int iy, const float *coarse, float *result) const;

  Axis x, y;
  Stencil near;
  Convolution<float> far;
  double error;
};

} // namespace asperity::bem
