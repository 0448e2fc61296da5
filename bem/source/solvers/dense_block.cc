#include "solvers/dense_block.h"

#include "half_space/simd.h"

namespace asperity::bem {
namespace {

ASPERITY_VECTORISED void multiply(const float *matrix, std::size_t pitch,
                                  std::span<const float> forces, float *__restrict displacement) {
  constexpr std::size_t width = 64;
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

} // namespace

void DenseBlock::select(const HalfSpace &half_space, std::span<const std::uint32_t> cells) {
  const std::size_t n = cells.size();
  pitch = (n + 63) / 64 * 64 + 16;
  matrix.resize(n * pitch);
  std::vector<int> ix(n), iy(n);
  for (std::size_t k = 0; k < n; ++k) {
    ix[k] = int(cells[k] % half_space.nx);
    iy[k] = int(cells[k] / half_space.nx);
  }
  for (std::size_t a = 0; a < n; ++a)
    for (std::size_t b = 0; b <= a; ++b)
      matrix[a * pitch + b] = matrix[b * pitch + a] =
          float(half_space.kernel_row(iy[a] - iy[b])[std::abs(ix[a] - ix[b])]);
}

void DenseBlock::apply(std::span<const float> forces, std::span<float> displacement) const {
  multiply(matrix.data(), pitch, forces, displacement.data());
}

} // namespace asperity::bem
