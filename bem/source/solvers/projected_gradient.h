#pragma once

#include "solvers/conjugate_gradients.h"

namespace asperity::bem {

/// Accelerated projected gradients (FISTA with restarts). Slower than active sets, but it cannot
/// cycle, and it needs no free cell. `increment` starts from no change.
void solve_by_projected_gradients(const Problem &problem, double defect, double goal,
                                  WorkingSet &set, Increment &increment);

} // namespace asperity::bem
