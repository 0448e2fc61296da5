#pragma once

#include "base/ranks.h"
#include "fem/solvers/local_vector.h"

namespace asperity::driver {

/// A system with a preconditioner, whose vectors are spread over some ranks.
struct Preconditioned {
  Operator multiply, precondition;
  Ranks ranks;

  double dot(const LocalVector &a, const LocalVector &b) const { return ranks.sum(a.dot(b)); }
  double norm(const LocalVector &a) const { return std::sqrt(dot(a, a)); }
};

struct Stopping {
  double goal; ///< for the norm of the residual
  int most_iterations;
};

/// Each adds to `x` what removes the residual, and returns the number of its iterations. It may
/// stop short of the goal, or only believe that it got there: the caller checks.
int conjugate_gradients(const Preconditioned &system, LocalVector residual,
                        const Stopping &stopping, LocalVector &x);
int flexible_gmres(const Preconditioned &system, LocalVector residual, const Stopping &stopping,
                   LocalVector &x);

} // namespace asperity::driver
