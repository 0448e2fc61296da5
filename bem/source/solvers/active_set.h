#pragma once

#include "solvers/conjugate_gradients.h"

namespace asperity::bem {

enum class Outcome { solved, stalled, ill_conditioned };

/// The primal-dual active-set method with inexact solves, until the error is under `goal`. It is
/// quick but may cycle, which it reports as stalled. `defect` is that of the problem's load.
Outcome solve_by_active_sets(const Problem &problem, double defect, double goal,
                             ConjugateGradients &gradients, Increment &increment);

} // namespace asperity::bem
