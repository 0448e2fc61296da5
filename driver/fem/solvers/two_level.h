#pragma once

#include "fem/solvers/factored.h"

namespace asperity::driver {

/// Multigrid for second-order cells, with the factor of the first-order subspace below them. The
/// tangent must outlive it. Collective.
std::unique_ptr<Preconditioner> make_two_level(const Tangent &tangent,
                                               std::unique_ptr<Factored> coarse);

} // namespace asperity::driver
