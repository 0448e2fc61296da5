#include "solvers/dense_block.h"

#include "half_space/simd.h"

namespace asperity::bem {
namespace {

/// A product sums this many displacements at once, in registers.
constexpr std::size_t width = 64;

/// The columns are this many values further apart than they need be, to spread over the cache.
constexpr std::size_t stagger = 16;

constexpr int longest_run = 8;

ASPERITY_VECTORISED void multiply(const float *matrix, std::size_t pitch,
                                  std::span<const float> forces, float *__restrict displacement) {
  for (std::size_t first = 0; first < forces.size(); first += width) {
    std::array<float, width> sum{};
    for (std::size_t k = 0; k < forces.size(); ++k) {
      if (forces[k] == 0)
        continue;
#pragma GCC unroll 64
      for (std::size_t i = 0; i < width; ++i)
        sum[i] += forces[k] * matrix[k * pitch + first + i];
    }
    std::copy_n(sum.begin(), std::min(width, forces.size() - first), displacement + first);
  }
}

/// Neighbouring cells of a row, from this place in the set on.
struct Run {
  int ix, iy, place;
};

/// Each run writes longest_run values. The next run overwrites those that are too many.
template <int images>
[[gnu::always_inline]] inline void fill_row(float *__restrict row, const HalfSpace &half_space,
                                            std::span<const Run> runs, Place place) {
  for (const Run &run : runs) {
    std::array<const double *, images> values;
    for (int number = 0; number < images; ++number) {
      const Place source = HalfSpace::image(place, number);
      values[number] = half_space.kernel_row(run.iy - source.iy) + (run.ix - source.ix);
    }
    float *first = row + run.place;
#pragma omp simd
    for (int k = 0; k < longest_run; ++k) {
      double sum = values[0][k];
#pragma GCC unroll 3
      for (int number = 1; number < images; ++number)
        sum += values[number][k];
      first[k] = float(sum);
    }
  }
}

ASPERITY_VECTORISED void fill_row(float *__restrict row, const HalfSpace &half_space,
                                  std::span<const Run> runs, Place place) {
  if (half_space.influence.images() == 1)
    fill_row<1>(row, half_space, runs, place);
  else
    fill_row<4>(row, half_space, runs, place);
}

} // namespace

void DenseBlock::select(const HalfSpace &half_space, std::span<const std::uint32_t> cells) {
  if (std::equal(cells.begin(), cells.end(), selected.begin(), selected.end()))
    return;
  selected.assign(cells.begin(), cells.end());
  const int n = int(cells.size()), nx = half_space.nx;
  pitch = (n + width - 1) / width * width + stagger;
  matrix.resize(std::max(matrix.size(), n * pitch));
  std::vector<Run> runs;
  for (int k = 0; k < n; ++k) {
    const bool adjoins = k > 0 && cells[k] == cells[k - 1] + 1 && cells[k] % nx != 0;
    if (!adjoins || k == runs.back().place + longest_run)
      runs.push_back({int(cells[k] % nx), int(cells[k] / nx), k});
  }
  for (int k = 0; k < n; ++k)
    fill_row(&matrix[k * pitch], half_space, runs, half_space.place_of(cells[k]));
}

void DenseBlock::apply(std::span<const float> forces, std::span<float> displacement) const {
  multiply(matrix.data(), pitch, forces, displacement.data());
}

} // namespace asperity::bem
