#pragma once

#include "half_space/fft.h"

#include <asperity/bem/solver.h>

#include <cstdint>
#include <functional>
#include <span>

namespace asperity::bem {

/// Weights on the offsets |i| <= radius_x, |j| <= radius_y. Rows are padded to whole vectors.
struct Stencil {
  Stencil() = default;
  Stencil(int radius_x, int radius_y, const std::function<double(int, int)> &weight);

  int radius_x = 0, radius_y = 0, width = 0;
  AlignedVector<float> weights;
};

/// A zero grid with a margin, on which values of a sparse set of cells are painted and filtered.
class Canvas {
public:
  static constexpr int margin = 32; ///< more than any stencil's radius

  Canvas(int nx, int ny, Kernel kernel);

  /// Clears the canvas and sets the cells, sorted, that the vectors below refer to. Where the
  /// window repeats, their images are painted too, up to `reach` cells into the margin.
  void select(std::span<const std::uint32_t> cells, int reach);

  void paint(std::span<const float> values);

  /// The stencil applied to the painted values, at each cell whose `mask` is not 0 (or at all).
  void filter(const Stencil &stencil, std::span<float> result,
              std::span<const float> mask = {}) const;

  /// Row iy, from ix = 0. Both indices may reach into the margin.
  const float *row(int iy) const { return &values[offset(0, iy)]; }

  /// The selected cells of row iy are those from row_start(iy) to row_start(iy + 1).
  std::size_t row_start(int iy) const { return starts[iy]; }
  int column(std::size_t k, int iy) const { return int(positions[k] - offset(0, iy)); }

private:
  std::size_t offset(int ix, int iy) const { return (iy + margin) * pitch + ix + margin; }

  void add_ghosts(int reach);

  struct Ghost {
    std::uint32_t position, source;
  };

  int nx, ny;
  std::vector<std::vector<int>> images_x, images_y; // of each index, with itself first
  std::vector<Ghost> ghosts;
  std::size_t pitch;
  AlignedVector<float> values;
  std::vector<std::uint32_t> positions, starts;
};

} // namespace asperity::bem
