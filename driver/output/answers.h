#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

// The report's tables of results, as HTML.

/// The joints, the bolts and the model as a whole, at the last step.
std::string answer_section(const RunResults &results, const Units &units);

/// Every support and load with its force and moment, and their sums.
std::string balance_section(const RunResults &results, int dimension, const Units &units);

/// What each joint dissipates in each cycle of these stages.
std::string dissipation_table(const RunResults &results, const std::set<std::size_t> &stages,
                              const Units &units);

} // namespace asperity::driver
