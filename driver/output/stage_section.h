#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

/// The joints, the bolts and the boundaries at the end of each stage, as HTML. Nothing without
/// several stages.
std::string stage_section(const RunResults &results, const Units &units);

} // namespace asperity::driver
