#include "half_space/canvas.h"

#include "half_space/simd.h"
#include "support/parallel.h"

namespace asperity::bem {
namespace {

struct Sweep {
  const float *canvas;
  std::size_t shift; // from a cell back to the first offset of the stencil
  std::size_t pitch;
  const std::uint32_t *positions;
  const float *mask;
  float *result;
  std::size_t begin, end;
};

/// Constant `rows` and `vectors` unroll the loops and keep a small stencil in registers.
template <class Vector>
[[gnu::always_inline]] inline void sweep(const Sweep &s, const float *__restrict weights,
                                         std::size_t rows, std::size_t vectors) {
  constexpr std::size_t lanes = sizeof(Vector) / sizeof(float);
  using Loose __attribute__((vector_size(sizeof(Vector)), aligned(4), may_alias)) = float;
  float *__restrict result = s.result;
  for (std::size_t k = s.begin; k < s.end; ++k) {
    if (s.mask != nullptr && s.mask[k] == 0) {
      result[k] = 0;
      continue;
    }
    const float *window = s.canvas + (s.positions[k] - s.shift);
    Vector even = {}, odd = {};
#pragma GCC unroll 16
    for (std::size_t j = 0; j < rows; ++j)
      for (std::size_t v = 0; v < vectors; ++v)
        ((j + v) % 2 == 0 ? even : odd) +=
            *reinterpret_cast<const Loose *>(window + j * s.pitch + v * lanes) *
            *reinterpret_cast<const Loose *>(weights + (j * vectors + v) * lanes);
    const Vector sum = even + odd;
    result[k] = sum_lanes(sum);
  }
}

ASPERITY_VECTORISED void filter_cells(const Sweep &s, const Stencil &stencil) {
  using Narrow __attribute__((vector_size(32))) = float;
  using Wide __attribute__((vector_size(64))) = float;
  const int rows = 2 * stencil.radius_y + 1;
  const float *weights = stencil.weights.data();
  if (stencil.width == 8 && rows == 7)
    sweep<Narrow>(s, weights, 7, 1);
  else if (stencil.width == 8)
    sweep<Narrow>(s, weights, rows, 1);
  else if (stencil.width == 16 && rows == 15)
    sweep<Wide>(s, weights, 15, 1);
  else if (stencil.width == 32 && rows == 31)
    sweep<Wide>(s, weights, 31, 2);
  else
    sweep<Wide>(s, weights, rows, stencil.width / 16);
}

} // namespace

Stencil::Stencil(int radius_x, int radius_y, const std::function<double(int, int)> &weight)
    : radius_x(radius_x), radius_y(radius_y), width(radius_x < 4 ? 8 : (radius_x / 8 + 1) * 16),
      weights(std::size_t(width) * (2 * radius_y + 1)) {
  for (int j = -radius_y; j <= radius_y; ++j)
    for (int i = -radius_x; i <= radius_x; ++i)
      weights[(j + radius_y) * width + i + radius_x] = float(weight(std::abs(i), std::abs(j)));
}

Canvas::Canvas(int nx, int ny)
    : nx(nx), ny(ny), pitch(std::size_t((nx + 2 * margin + 31) / 16 | 1) * 16),
      values(pitch * (ny + 2 * margin)), starts(ny + 1) {}

void Canvas::select(std::span<const std::uint32_t> cells) {
  for_chunks(positions.size(), 16384, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      values[positions[k]] = 0;
  });
  positions.resize(cells.size());
  std::size_t k = 0;
  for (int iy = 0; iy < ny; ++iy) {
    const std::uint32_t first = std::uint32_t(iy) * nx, shift = offset(0, iy) - first;
    for (; k < cells.size() && cells[k] < first + nx; ++k)
      positions[k] = cells[k] + shift;
    starts[iy + 1] = k;
  }
}

void Canvas::paint(std::span<const float> painted) {
  for_chunks(positions.size(), 8192, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      values[positions[k]] = painted[k];
  });
}

void Canvas::filter(const Stencil &stencil, std::span<float> result,
                    std::span<const float> mask) const {
  const std::size_t shift = stencil.radius_y * pitch + stencil.radius_x;
  for_chunks(positions.size(), 2048, [&](std::size_t begin, std::size_t end) {
    filter_cells({values.data(), shift, pitch, positions.data(),
                  mask.empty() ? nullptr : mask.data(), result.data(), begin, end},
                 stencil);
  });
}

} // namespace asperity::bem
