#pragma once

#include "fem/solvers/factor.h"

namespace asperity::driver {

enum class Method { kept_factor, condensed, two_level, algebraic_multigrid };

/// What the cost of a run's linear solves depends on, beside the factor. All ranks count.
struct Workload {
  double unknowns = 0, matrix_entries = 0, spring_directions = 0;
  double solves = 0; ///< that are expected
  int ranks = 1;
  bool matrix_varies = false;
};

/// A method's estimated seconds on a common processor. Only their ratios matter, and they never
/// depend on a clock, so that a run can be repeated to the last digit.
struct Costs {
  double update = 0;    ///< of the preconditioner, to the springs as they are
  double iteration = 0; ///< of the Krylov method
  double whole = 0;     ///< of all expected solves
  double bytes = 0;     ///< on a rank

  /// Whether a new factor for every solve costs little more than an old one.
  bool is_update_cheap() const;
};

/// The factor is the whole matrix's, or for two levels the coarse one's. Algebraic multigrid has
/// none.
Costs estimate_costs(Method method, const Workload &work, const FactorSize &factor);

/// Of a condensed solver that has this many directions: an inner iteration, and all their columns.
double inner_iteration_cost(double directions);
double condensing_cost(double directions, const FactorSize &factor, int ranks);

/// The whole factor of a second-order mesh, guessed from that of its first-order subspace.
FactorSize scale_up(const FactorSize &coarse, const Workload &work);

} // namespace asperity::driver
