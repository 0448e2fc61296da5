// Applies a small stencil at the cells of a sparse set. The values lie on a full grid of zeros, so
// each cell's window is a few contiguous rows, which vector loads read without any search.
#include "half_space/canvas.h"

#include "base/parallel.h"
#include "half_space/simd.h"

namespace asperity::bem {
namespace {

/// Cells in one task of a parallel loop, chosen so that each task takes some microseconds.
constexpr std::size_t clear_chunk = 16384, paint_chunk = 8192, filter_chunk = 2048;

constexpr int floats_per_cache_line = 16;

/// The length of a stencil's row: half a cache line if that is enough, else whole ones.
int padded_width(int radius) {
  const int needed = 2 * radius + 1;
  if (needed <= floats_per_cache_line / 2)
    return floats_per_cache_line / 2;
  return (needed / floats_per_cache_line + 1) * floats_per_cache_line;
}

/// An odd number of cache lines, so that the rows of a window do not share cache sets.
std::size_t padded_pitch(int nx) {
  const int lines =
      (nx + 2 * Canvas::margin + 2 * floats_per_cache_line - 1) / floats_per_cache_line;
  return std::size_t(lines | 1) * floats_per_cache_line;
}

/// For each index, itself and its images within the margin; nothing for a punch.
std::vector<std::vector<int>> images_along(int count, Kernel kernel) {
  if (is_punch(kernel))
    return {};
  std::vector<std::vector<int>> images(count);
  for (int i = 0; i < count; ++i)
    images[i] = {i};
  const int period = kernel == Kernel::mirrored ? 2 * count : count;
  for (int depth = 1; depth < Canvas::margin; ++depth)
    for (const int place : {-depth, count - 1 + depth}) {
      const int within = (place % period + period) % period;
      images[within < count ? within : period - 1 - within].push_back(place);
    }
  return images;
}

struct Sweep {
  const float *canvas;
  std::size_t shift; // from a cell back to the first offset of the stencil
  std::size_t pitch;
  const std::uint32_t *positions;
  const float *mask;
  float *result;
  std::size_t begin, end;
};

/// A constant `rows` and `width` unroll the loops and keep a small stencil in registers.
template <std::size_t bytes>
[[gnu::always_inline]] inline void sweep(const Sweep &s, const float *__restrict weights,
                                         std::size_t rows, std::size_t width) {
  using Vector = typename Lanes<float, bytes>::Vector;
  using Loose = typename Lanes<float, bytes>::Loose;
  constexpr std::size_t lanes = Lanes<float, bytes>::count;
  const std::size_t vectors = width / lanes;
  float *__restrict result = s.result;
  for (std::size_t k = s.begin; k < s.end; ++k) {
    if (s.mask != nullptr && s.mask[k] == 0) {
      result[k] = 0;
      continue;
    }
    const float *window = s.canvas + (s.positions[k] - s.shift);
    Vector sums[4] = {};
    // Loads bound the speed, and mirrored rows share those of their weights.
#pragma GCC unroll 16
    for (std::size_t j = 0; j <= rows / 2; ++j)
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) {
        Vector pair = *reinterpret_cast<const Loose *>(window + j * s.pitch + v * lanes);
        if (j < rows / 2)
          pair += *reinterpret_cast<const Loose *>(window + (rows - 1 - j) * s.pitch + v * lanes);
        sums[(j * vectors + v) % 4] +=
            pair * *reinterpret_cast<const Loose *>(weights + j * width + v * lanes);
      }
    const Vector sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    result[k] = sum_lanes(sum);
  }
}

template <std::size_t bytes>
[[gnu::always_inline]] inline void sweep(const Sweep &s, const Stencil &stencil) {
  constexpr std::size_t narrow = std::min<std::size_t>(bytes, 32);
  const int rows = 2 * stencil.radius_y + 1;
  const float *weights = stencil.weights.data();
  if (stencil.width == 8 && rows == 7)
    sweep<narrow>(s, weights, 7, 8);
  else if (stencil.width == 8)
    sweep<narrow>(s, weights, rows, 8);
  else if (stencil.width == 16 && rows == 15)
    sweep<bytes>(s, weights, 15, 16);
  else if (stencil.width == 32 && rows == 31)
    sweep<bytes>(s, weights, 31, 32);
  else
    sweep<bytes>(s, weights, rows, stencil.width);
}

ASPERITY_VECTORISED void filter_cells(const Sweep &s, const Stencil &stencil) {
  if (vector_bytes() == 64)
    sweep<64>(s, stencil);
  else if (vector_bytes() == 32)
    sweep<32>(s, stencil);
  else
    sweep<16>(s, stencil);
}

} // namespace

Stencil::Stencil(int radius_x, int radius_y, const std::function<double(int, int)> &weight)
    : radius_x(radius_x), radius_y(radius_y), width(padded_width(radius_x)),
      weights(std::size_t(width) * (2 * radius_y + 1)) {
  for (int j = -radius_y; j <= radius_y; ++j)
    for (int i = -radius_x; i <= radius_x; ++i)
      weights[(j + radius_y) * width + i + radius_x] = float(weight(std::abs(i), std::abs(j)));
}

Canvas::Canvas(int nx, int ny, Kernel kernel)
    : nx(nx), ny(ny), images_x(images_along(nx, kernel)), images_y(images_along(ny, kernel)),
      pitch(padded_pitch(nx)), values(pitch * (ny + 2 * margin)), starts(ny + 1) {}

void Canvas::add_ghosts(int reach) {
  const auto is_near = [&](int place, int count) {
    return place >= -reach && place < count + reach;
  };
  for (int iy = 0; iy < ny; ++iy)
    for (std::uint32_t k = starts[iy]; k < starts[iy + 1]; ++k) {
      const int ix = column(k, iy);
      if (std::min({ix, iy, nx - 1 - ix, ny - 1 - iy}) >= reach)
        continue;
      for (const int y : images_y[iy])
        for (const int x : images_x[ix])
          if (is_near(x, nx) && is_near(y, ny) && (x != ix || y != iy))
            ghosts.push_back({std::uint32_t(offset(x, y)), k});
    }
}

void Canvas::select(std::span<const std::uint32_t> cells, int reach) {
  for (const Ghost &ghost : ghosts)
    values[ghost.position] = 0;
  ghosts.clear();
  for_chunks(positions.size(), clear_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      values[positions[k]] = 0;
  });
  positions.resize(cells.size());
  std::size_t k = 0;
  for (int iy = 0; iy < ny; ++iy) {
    const std::uint32_t first = std::uint32_t(iy) * nx;
    const std::uint32_t shift = offset(0, iy) - first;
    for (; k < cells.size() && cells[k] < first + nx; ++k)
      positions[k] = cells[k] + shift;
    starts[iy + 1] = k;
  }
  if (!images_x.empty())
    add_ghosts(reach);
}

void Canvas::paint(std::span<const float> painted) {
  for_chunks(positions.size(), paint_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      values[positions[k]] = painted[k];
  });
  for (const Ghost &ghost : ghosts)
    values[ghost.position] = painted[ghost.source];
}

void Canvas::filter(const Stencil &stencil, std::span<float> result,
                    std::span<const float> mask) const {
  const std::size_t shift = stencil.radius_y * pitch + stencil.radius_x;
  for_chunks(positions.size(), filter_chunk, [&](std::size_t begin, std::size_t end) {
    filter_cells({values.data(), shift, pitch, positions.data(),
                  mask.empty() ? nullptr : mask.data(), result.data(), begin, end},
                 stencil);
  });
}

} // namespace asperity::bem
