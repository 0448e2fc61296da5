#pragma once

#include "output/figures.h"

namespace asperity::driver {

/// The stages that shake a joint with friction: they have several cycles, or turn its slip back.
std::set<std::size_t> shaking_stages(const RunResults &results);

/// For each joint with friction and each of those stages, the loops of its cycles. A run without
/// such a stage gets one curve of all its steps.
Figures loop_figures(const RunResults &results, const std::set<std::size_t> &stages,
                     const Units &units);

} // namespace asperity::driver
