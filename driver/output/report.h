#pragma once

#include "measure/results.h"

namespace asperity::driver {

/// One self-contained HTML page.
std::string make_report(const RunResults &results, const Transcript &transcript,
                        const UnitNames &unit_names, const Space &space);

} // namespace asperity::driver
