#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

/// Joints' resistances, the hottest place and the balance of energy. Empty without heat or current.
std::string heat_section(const RunResults &results, int dimension, const Units &units);

} // namespace asperity::driver
