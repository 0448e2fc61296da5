#pragma once

#include "solvers/workspace.h"

namespace asperity::bem {

/// Moves `state`, which may be empty, to the problem's solution. False, with the state unusable,
/// if a negative slope or a hardness makes the problem too nearly singular: search on the approach
/// instead.
bool solve_fast(const Terrain &terrain, const Problem &problem, Workspace &workspace, State &state);

/// Fills in the rates, the tangent and the stiffness of a solved state.
void compute_stiffness(const Terrain &terrain, const Problem &problem, Workspace &workspace,
                       State &state);

} // namespace asperity::bem
