#pragma once

#include "base/geometry/vector3.h"
#include "fem/solvers/local_vector.h"

namespace asperity::driver {

/// Nearly the inverse of a tangent, as that was at the last update. Every member is collective.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  /// Takes up the tangent, with these stiffnesses for its springs; they must be symmetric and
  /// semi-definite. False if the matrix is not positive definite. Throws std::bad_alloc on all
  /// ranks if the memory runs out.
  virtual bool update(const std::vector<Matrix3> &stiffnesses) = 0;

  virtual void apply(const LocalVector &residual, LocalVector &correction) = 0;

  // The rest is for one that iterates itself.

  /// Whether apply() is one symmetric matrix, as conjugate gradients need.
  virtual bool is_fixed() const { return true; }

  /// Before a solve, with the number of those so far. True if it is to be updated first.
  virtual bool wants_update(int /*solves*/) { return false; }

  /// Before the iterations for a residual of this size.
  virtual void aim_at(double /*goal*/) {}

  /// In the seconds of Costs: what an update throws away, and what its age has cost since aim_at().
  virtual double value_of_its_work() const { return 0; }
  virtual double cost_of_its_age() const { return 0; }
};

} // namespace asperity::driver
