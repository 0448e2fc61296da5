#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

/// Empty without a fluid.
std::string leak_section(const RunResults &results, const UnitNames &names, int dimension,
                         const Units &units);

} // namespace asperity::driver
