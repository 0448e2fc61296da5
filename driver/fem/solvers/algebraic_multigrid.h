#pragma once

#include "fem/solvers/preconditioner.h"
#include "fem/solvers/subspace.h"

namespace asperity::driver {

/// ML's smoothed aggregation, on the whole subspace. The tangent must outlive it. Collective.
std::unique_ptr<Preconditioner> make_algebraic_multigrid(const Tangent &tangent,
                                                         std::shared_ptr<const Subspace> whole);

} // namespace asperity::driver
