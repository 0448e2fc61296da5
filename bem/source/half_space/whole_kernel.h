#pragma once

#include "half_space/kernel.h"
#include "half_space/product.h"

namespace asperity::bem {

/// The whole kernel, convolved on the whole grid.
class WholeKernel : public Product {
public:
  WholeKernel(const Extent &x, const Extent &y, const Influence &influence);

  double cost(std::size_t /*cells*/) const override { return transform_cost * x.period * y.period; }
  double accuracy() const override { return single_precision; }
  int reach() const override { return 0; }
  void apply(const Canvas &canvas, std::span<float> result, Workspace &workspace) const override;

private:
  static constexpr double single_precision = 3e-5;

  Extent x, y;
  Convolution<float> convolution;
};

} // namespace asperity::bem
