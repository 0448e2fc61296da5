#pragma once

#include "analysis/results.h"

#include <optional>
#include <span>

namespace asperity::driver {

/// The strongest vibration in a signal, or that near a frequency, as it decays. The times rise, and
/// need not be even. Empty if there are too few cycles, or other vibrations drown it.
std::vector<DecayPoint> analyse_decay(std::span<const double> times, std::span<const double> values,
                                      std::optional<double> near_frequency);

/// So many are needed.
inline constexpr int least_decay_cycles = 4;

} // namespace asperity::driver
