#pragma once

#include "half_space/half_space.h"

namespace asperity::bem {

/// H on a few hundred cells, stored in full.
class DenseBlock {
public:
  /// The time of one product, with its share of the set-up, as in Product::cost.
  static double cost(std::size_t cells, int images) {
    constexpr double entry_cost = 0.1, image_cost = 0.05; // measured, in nanoseconds
    return (entry_cost + images * image_cost) * double(cells) * double(cells);
  }

  void select(const HalfSpace &half_space, std::span<const std::uint32_t> cells);
  void apply(std::span<const float> forces, std::span<float> displacement) const;

private:
  std::vector<std::uint32_t> selected;
  std::size_t pitch = 0;
  AlignedVector<float> matrix;
};

} // namespace asperity::bem
