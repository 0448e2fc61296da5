#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

/// Its peaks, and its curves with their phase. Empty if it has none.
std::string response_section(const ResponseResults &response, const Units &units);

} // namespace asperity::driver
