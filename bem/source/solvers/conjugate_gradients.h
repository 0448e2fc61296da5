#pragma once

#include "solvers/problem.h"
#include "solvers/working_set.h"

namespace asperity::bem {

/// A change of forces on a working set. It is small beside the forces once they are nearly right,
/// so single precision is enough.
struct Increment {
  Floats force;        ///< the change so far
  Floats gap;          ///< with that change
  Floats lower, upper; ///< bounds on the change
  double approach = 0; ///< its change so far

  /// Squared distances from a solution: of the gaps on the free cells, and of all the rest.
  struct Errors {
    double free = 0, bounds = 0;
  };
};

/// Preconditioned conjugate gradients for zero gaps on the free cells, along the problem's load.
class ConjugateGradients {
public:
  explicit ConjugateGradients(WorkingSet &set) : set(set) {}

  /// `mask` is 1 on the free cells and 0 on the others. It must outlive the steps.
  void restart(const Problem &problem, const Floats &mask);

  /// Adds `shift` to the forces, and with it whatever the load needs to stay met. `defect` is the
  /// load's defect before the shift.
  void shift_forces(Floats &shift, double defect, Increment &increment);

  /// One iteration. False if the load's negative slope has cancelled nearly all the curvature.
  bool step(Increment &increment, Increment::Errors &errors);

private:
  WorkingSet &set;
  Problem problem;
  const Floats *mask = nullptr;
  Floats residual, guess, direction, image;
  Floats uniform; // the preconditioner applied to ones, for the rank-one term
  double uniform_sum = 0, uniform_weight = 0, previous = 0;
};

} // namespace asperity::bem
