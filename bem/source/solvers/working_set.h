#pragma once

#include "half_space/half_space.h"
#include "solvers/dense_block.h"
#include "solvers/screening.h"

namespace asperity::bem {

using Floats = std::vector<float>;

/// Loops over a working set are cut into pieces of this many cells.
inline constexpr std::size_t set_chunk = 4096;

/// H and a preconditioner on a set of cells, in single precision. The size of the set picks the
/// way in which the product is formed.
class WorkingSet {
public:
  explicit WorkingSet(const HalfSpace &half_space);

  void select(std::span<const std::uint32_t> cells);

  /// displacement = (H + diagonal) forces.
  void displace(const Floats &forces, double diagonal, Floats &displacement);

  /// Prepares precondition() for the cells whose mask is not 0, and applies it to ones on them.
  void set_free(const Floats &mask, Floats &uniform);

  /// Roughly the forces that cause a displacement, on the cells whose mask is not 0.
  void precondition(const Floats &displacement, const Floats &mask, Floats &forces);

  /// The relative error of displace().
  double accuracy() const { return product != nullptr ? product->accuracy() : dense_accuracy; }

  const HalfSpace &half_space;
  int products = 0;

private:
  static constexpr double dense_accuracy = 1e-5;

  Canvas canvas;
  DenseBlock dense;
  Screening screening;
  const Product *product = nullptr; // null if the dense block is used
  Product::Workspace product_workspace;
};

} // namespace asperity::bem
