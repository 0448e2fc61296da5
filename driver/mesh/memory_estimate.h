#pragma once

#include "input/memory_budget.h"
#include "input/settings.h"
#include "mesh/mesh.h"

namespace asperity::driver {

/// Claims what a run on this mesh will need once it is refined, without refining it. The estimate
/// errs on the low side. Throws InputError if it does not fit.
void claim_memory_for(const Mesh &mesh, const MeshSettings &settings, MemoryBudget &memory);

} // namespace asperity::driver
