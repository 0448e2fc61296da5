#pragma once

#include "half_space/split_kernel.h"

namespace asperity::bem {

/// Everything that depends on the grid's shape and the kernel alone. It is read-only, and shared
/// by all surfaces, moduli and threads. H is scaled to a unit diagonal.
class HalfSpace {
public:
  HalfSpace(const Grid &grid, Kernel kernel);

  /// H at the offsets (i, j), indexed by -nx < i < nx + 8.
  const double *kernel_row(int j) const { return &table[std::abs(j) * table_pitch + nx - 1]; }

  /// H times a field on the whole grid; or a preconditioner's guess at its inverse.
  void convolve(std::span<const double> force, std::span<double> displacement,
                Convolution<double>::Buffer &buffer, bool inverse = false) const;

  /// The cheapest approximate product for this many cells.
  const SplitKernel &split_kernel(std::size_t cells) const;

  const int nx, ny;
  const Influence influence;
  const Convolution<double> convolution;
  const Stencil inverse_stencil;    ///< a local, positive definite guess at the inverse of H
  std::vector<double> punch_forces; ///< under a flat punch that sinks by 1
  double punch_compliance = 0;

private:
  std::size_t table_pitch;
  std::vector<double> table;
  std::vector<SplitKernel> splits;
};

/// The forces that give `displacement` on the cells where it is not NaN, with none elsewhere.
std::vector<double> bonded_forces(const HalfSpace &half_space, std::vector<double> displacement);

} // namespace asperity::bem
