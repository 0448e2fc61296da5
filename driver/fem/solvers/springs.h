#pragma once

#include "base/geometry/vector3.h"
#include "base/ranks.h"
#include "fem/solvers/local_vector.h"
#include "fem/spring_rows.h"

namespace asperity::driver {

/// The part B' D B of the tangent that varies, from all terms. It is never assembled for a product.
class Springs {
public:
  struct Point {
    int first_row, directions;
  };

  /// This rank owns `owned` unknowns, from `first_unknown` on.
  Springs(const std::vector<SpringRows> &of_terms, std::size_t first_unknown, std::size_t owned,
          const Ranks &ranks);

  /// D of the points from `first_point` on, each in the upper left of its matrix.
  void set_stiffnesses(std::size_t first_point, const std::vector<Matrix3> &given);

  /// Collective.
  void add_product(const LocalVector &x, LocalVector &product) const;

  /// For each point the D that a Cholesky factor can stand for: symmetric and semi-definite,
  /// unless it may be negative.
  std::vector<Matrix3> definite_stiffnesses() const;

  /// Whether the two have their entries in the same places, on this rank.
  bool has_pattern_of(const Springs &other) const;

  /// One matrix for all rows. It has every point's whole block, zeros too.
  SparseRows block_diagonal(const std::vector<Matrix3> &blocks) const;

  std::vector<Point> points;
  std::vector<Matrix3> stiffnesses;
  SparseRows rows; ///< B, in the columns of the owned unknowns

private:
  std::vector<bool> may_be_negative; // by point
  Ranks ranks;
};

} // namespace asperity::driver
