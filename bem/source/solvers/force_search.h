#pragma once

#include "solvers/problem.h"

#include <functional>

namespace asperity::bem {

/// Meets an elastic problem's closure near full contact, which is at the target `limit`. `solve`
/// takes problems under force control, and also gives the state's tangent.
void search_force(const Problem &problem, double limit,
                  const std::function<void(const Problem &, State &)> &solve, State &state);

} // namespace asperity::bem
