#pragma once

#include "analysis/heat.h"
#include "analysis/mechanics.h"
#include "analysis/results.h"

namespace asperity::driver {

/// The stiffness and the thermal resistance at the current state. `heat` may be null. Collective.
JointSummary summarise(const Parts &parts, const Case &input, Mechanics &mechanics,
                       const Heat *heat);

} // namespace asperity::driver
