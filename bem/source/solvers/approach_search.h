#pragma once

#include "solvers/problem.h"

#include <functional>

namespace asperity::bem {

/// Solves any problem by Newton's method on the approach, kept inside a bracket. `solve` takes a
/// problem of zero slope and fills in the whole state.
void search_approach(const Problem &problem,
                     const std::function<void(const Problem &, State &)> &solve, State &state);

} // namespace asperity::bem
