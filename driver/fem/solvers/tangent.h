#pragma once

#include "fem/block_matrix.h"
#include "fem/solvers/springs.h"
#include "fem/substitution.h"

namespace asperity::driver {

/// The tangent K + B' D B on the motions that the supports allow. Vectors are in the field's own
/// unknowns. Every member function is collective.
struct Tangent {
  /// Leaves only the part that the supports allow.
  void project(LocalVector &vector) const {
    substitution.reduce(span_of(vector));
    for (const std::size_t row : held)
      vector[Eigen::Index(row)] = 0;
    substitution.expand(span_of(vector));
  }

  /// With the reactions.
  void multiply_whole(const LocalVector &x, LocalVector &product) const {
    bulk.multiply(span_of(x), span_of(product));
    springs.add_product(x, product);
  }

  void multiply(const LocalVector &x, LocalVector &product) const {
    multiply_whole(x, product);
    project(product);
  }

  Eigen::Index owned() const { return springs.rows.cols(); }

  const Field &field;
  const BulkMatrix &bulk;
  const Springs &springs;
  Ranks ranks;
  double scale = 1; ///< of a diagonal entry
  Substitution substitution;
  std::vector<std::size_t> held; ///< the owned unknowns of the substitution that are not free
  bool has_symmetric_bulk = true;
  /// Rises whenever K, B or the substitution changes its values. Their patterns stay.
  std::size_t revision = 0;
};

} // namespace asperity::driver
