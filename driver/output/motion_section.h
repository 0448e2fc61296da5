#pragma once

#include "measure/results.h"
#include "output/units.h"
#include "plot/chart.h"

namespace asperity::driver {

/// The balance of energy, and each ring-down's decay. Empty without a stage with Inertia.
std::string motion_section(const RunResults &results, const Units &units);

/// Adds a ring-down to the charts of frequency and of damping, in %, against the amplitude.
void add_decay(const RingDownResults &ring_down, double material_damping, plot::Chart &frequency,
               plot::Chart &damping);

} // namespace asperity::driver
