#pragma once

#include "fem/supports.h"
#include "physics/parts.h"

namespace asperity::driver {

/// All that holds the displacement. The parts and the case must outlive it. Collective.
SupportPlan plan_supports(const Parts &parts, const Case &input, Log &log);

} // namespace asperity::driver
