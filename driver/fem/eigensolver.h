#pragma once

#include "fem/field.h"

namespace asperity::driver {

/// K x = eigenvalue M x, by the products with M and with the inverse of K. Both are symmetric.
struct Pencil {
  std::function<Vector(const Vector &)> flexibility, mass;
  std::size_t rank = 0; ///< of the flexibility
};

struct Eigenpair {
  double value = 0;
  Vector shape, inertia; ///< x and M x, with x . M x = 1
};

/// The lowest ones, rising, and each as often as it is repeated. `count` must be below the rank.
/// Throws ConvergenceError. Collective.
std::vector<Eigenpair> lowest_eigenpairs(const Field &field, const Pencil &pencil,
                                         std::size_t count);

/// The greatest value, and its shape, at which a symmetric matrix times x is value K x. Collective.
std::pair<double, Vector>
greatest_eigenvalue(const Field &field, const std::function<Vector(const Vector &)> &flexibility,
                    const std::function<Vector(const Vector &)> &matrix);

/// The same on any number of ranks, with no pattern that a mode could be orthogonal to.
Vector irregular_vector(const Field &field, std::size_t seed);

} // namespace asperity::driver
