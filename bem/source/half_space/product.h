#pragma once

#include "half_space/canvas.h"
#include "half_space/convolution.h"

namespace asperity::bem {

/// A way to multiply by H in single precision, on the cells of a canvas. It is symmetric.
class Product {
public:
  struct Workspace {
    Convolution<float>::Buffer buffer;
    std::vector<float> coarse;
  };

  virtual ~Product() = default;

  /// The time of one product with this many cells, in units of about a nanosecond.
  virtual double cost(std::size_t cells) const = 0;

  /// Its relative error.
  virtual double accuracy() const = 0;

  /// How far it reads into the canvas's margin.
  virtual int reach() const = 0;

  /// The displacement at the canvas's cells under its painted forces.
  virtual void apply(const Canvas &canvas, std::span<float> result, Workspace &workspace) const = 0;

protected:
  /// Measured nanoseconds for each value of a convolution's periods.
  static constexpr double transform_cost = 2;
};

} // namespace asperity::bem
