#pragma once

#include "solvers/terrain.h"

namespace asperity::bem {

/// The paper's solver: Lawson and Hanson's non-negative least squares on the dense matrix of the
/// overlapping cells, warm-started as by Bemporad and Paggi (2015). The problem's target is the
/// approach, and it has no cap. Fills in the whole state.
void solve_nnls(const HalfSpace &half_space, const Terrain &terrain, const Problem &problem,
                std::size_t memory, State &state);

} // namespace asperity::bem
