// Few forces are summed directly, over the segments of rows that could touch. Many go through the
// Fourier transform.
#include "solvers/displacement_field.h"

#include "base/parallel.h"
#include "half_space/simd.h"

#include <cstring>

namespace asperity::bem {
namespace {

/// Measured: the transforms cost a cell as much as this many forces cost a segment.
constexpr std::size_t padded_cost = 20, cyclic_cost = 7;

/// Direct sums with fewer pairs of a force and a segment run on one thread.
constexpr std::size_t least_parallel_pairs = 50000, row_chunk = 8;

/// Eight neighbouring displacements. rows[k] + ix points at their kernel values for force k.
template <std::size_t bytes>
[[gnu::always_inline]] inline void sum_segment(const double *const *rows,
                                               std::span<const double> forces, std::size_t ix,
                                               double *result, std::size_t count) {
  using Loose = typename Lanes<double, bytes>::Loose;
  constexpr std::size_t lanes = Lanes<double, bytes>::count, vectors = Terrain::segment / lanes;
  typename Lanes<double, bytes>::Vector even[vectors] = {}, odd[vectors] = {};
  for (std::size_t k = 0; k < forces.size(); k += 2) {
    const std::size_t next = std::min(k + 1, forces.size() - 1);
    const double second = next > k ? forces[next] : 0;
#pragma GCC unroll 4
    for (std::size_t v = 0; v < vectors; ++v) {
      even[v] += forces[k] * *reinterpret_cast<const Loose *>(rows[k] + ix + v * lanes);
      odd[v] += second * *reinterpret_cast<const Loose *>(rows[next] + ix + v * lanes);
    }
  }
  std::array<double, Terrain::segment> sums;
#pragma GCC unroll 4
  for (std::size_t v = 0; v < vectors; ++v)
    *reinterpret_cast<Loose *>(&sums[v * lanes]) = even[v] + odd[v];
  std::copy_n(sums.begin(), count, result);
}

ASPERITY_VECTORISED void sum_segment(const double *const *rows, std::span<const double> forces,
                                     std::size_t ix, double *result, std::size_t count) {
  if (vector_bytes() == 64)
    sum_segment<64>(rows, forces, ix, result, count);
  else if (vector_bytes() == 32)
    sum_segment<32>(rows, forces, ix, result, count);
  else
    sum_segment<16>(rows, forces, ix, result, count);
}

} // namespace

DisplacementField::DisplacementField(const HalfSpace &half_space)
    : half_space(half_space), values(std::size_t(half_space.nx) * half_space.ny),
      covered_starts(half_space.ny + 1), loaded_starts(half_space.ny + 1) {}

void DisplacementField::evaluate(const Terrain &terrain, double reach,
                                 std::span<const std::uint32_t> cells,
                                 std::span<const double> forces) {
  const std::uint32_t nx = half_space.nx;
  covered.clear();
  std::size_t k = 0, rows = 0;
  for (int iy = 0; iy < half_space.ny; ++iy) {
    const std::uint32_t first = iy * nx, end = first + nx;
    const double *least = &terrain.segment_depth[std::size_t(iy) * terrain.segments_per_row];
    if (terrain.row_depth[iy] <= reach || (k < cells.size() && cells[k] < end))
      for (std::uint32_t cell = first; cell < end; cell += Terrain::segment, ++least) {
        const std::size_t before = k;
        while (k < cells.size() && cells[k] < std::min(cell + Terrain::segment, end))
          ++k;
        if (*least <= reach || k > before)
          covered.push_back(cell);
      }
    loaded_starts[iy + 1] = k;
    covered_starts[iy + 1] = covered.size();
    rows += covered_starts[iy + 1] > covered_starts[iy] ? 1 : 0;
  }

  const std::size_t sources = cells.size() * half_space.influence.images();
  const std::size_t cell_cost = half_space.convolution.is_padded() ? padded_cost : cyclic_cost;
  if (sources * (covered.size() + 2 * rows) <= cell_cost * values.size())
    return sum_directly(cells, forces);
  half_space.convolution.apply(
      {[&](int iy, double *row) {
         for (std::size_t n = loaded_starts[iy]; n < loaded_starts[iy + 1]; ++n)
           row[cells[n] - iy * nx] = forces[n];
         return loaded_starts[iy] < loaded_starts[iy + 1];
       },
       [&](int iy) { return !segments(iy).empty(); },
       [&](int iy, const double *row) { std::copy_n(row, nx, &values[std::size_t(iy) * nx]); }},
      buffer);
}

void DisplacementField::sum_directly(std::span<const std::uint32_t> cells,
                                     std::span<const double> forces) {
  const std::size_t nx = half_space.nx, ny = half_space.ny;
  std::vector<Place> sources;
  std::vector<double> weights;
  for (int number = 0; number < half_space.influence.images(); ++number) {
    for (const std::uint32_t cell : cells)
      sources.push_back(HalfSpace::image(half_space.place_of(cell), number));
    weights.insert(weights.end(), forces.begin(), forces.end());
  }
  const std::size_t chunk = sources.size() * covered.size() < least_parallel_pairs ? ny : row_chunk;
  for_chunks(ny, chunk, [&](std::size_t begin, std::size_t end) {
    std::vector<const double *> rows(sources.size());
    for (std::size_t iy = begin; iy < end; ++iy) {
      if (segments(int(iy)).empty())
        continue;
      for (std::size_t k = 0; k < sources.size(); ++k)
        rows[k] = half_space.kernel_row(int(iy) - sources[k].iy) - sources[k].ix;
      for (const std::uint32_t cell : segments(int(iy))) {
        const std::size_t ix = cell - iy * nx;
        sum_segment(rows.data(), weights, ix, &values[cell],
                    std::min<std::size_t>(Terrain::segment, nx - ix));
      }
    }
  });
}

} // namespace asperity::bem
