#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

/// How far the results rest on the scans and on what was assumed, as HTML. Empty if it cannot say.
std::string trust_section(const RunResults &results, const Units &units);

} // namespace asperity::driver
