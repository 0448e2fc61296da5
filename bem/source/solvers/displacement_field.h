#pragma once

#include "solvers/terrain.h"

namespace asperity::bem {

/// The exact displacement H f, in double precision, wherever a cell could touch.
class DisplacementField {
public:
  explicit DisplacementField(const HalfSpace &half_space);

  /// Covers the loaded cells, and every cell of the terrain whose depth is at most `reach`.
  void evaluate(const Terrain &terrain, double reach, std::span<const std::uint32_t> cells,
                std::span<const double> forces);

  /// The first cells of the covered segments of a row.
  std::span<const std::uint32_t> segments(int iy) const {
    return std::span(covered).subspan(covered_starts[iy],
                                      covered_starts[iy + 1] - covered_starts[iy]);
  }

  double &operator[](std::size_t cell) { return values[cell]; }

private:
  void sum_directly(std::span<const std::uint32_t> cells, std::span<const double> forces);

  const HalfSpace &half_space;
  std::vector<double> values;
  std::vector<std::uint32_t> covered, covered_starts, loaded_starts;
  Convolution<double>::Buffer buffer;
};

} // namespace asperity::bem
