#pragma once

#include "base/geometry/vector3.h"

#include <span>
#include <vector>

namespace asperity {

/// A small symmetric matrix that is a sum of outer products, such as a moment of inertia or the
/// matrix of a least-squares fit.
class Gram {
public:
  explicit Gram(std::size_t size) : size(size), entries(size * size) {}

  /// Adds weight * row * row', from the row's first `size` entries.
  void add(std::span<const double> row, double weight = 1);

  struct Axis {
    double value;
    std::vector<double> direction; ///< of the length 1

    /// For a matrix of the size 2 or 3.
    Vector3 in_space() const {
      return {direction[0], direction[1], direction.size() > 2 ? direction[2] : 0};
    }
  };
  /// The eigenvalues, falling, with their vectors.
  std::vector<Axis> principal_axes() const;

  /// Those whose value is above this share of the greatest.
  std::vector<Axis> axes_above(double share) const;

  std::size_t size;
  std::vector<double> entries;
};

/// The solution of matrix * x = rhs within the span of some of the matrix's principal axes.
std::vector<double> solve_along(const std::vector<Gram::Axis> &axes, std::span<const double> rhs);

} // namespace asperity
