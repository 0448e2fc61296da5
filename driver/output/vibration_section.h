#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

/// The report's modes and backbones, as HTML; nothing if there are none.
std::string vibration_section(const RunResults &results, int dimension, const Units &units);

} // namespace asperity::driver
