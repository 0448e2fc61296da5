#pragma once

#include <asperity/bem/solver.h>

#include <algorithm>

namespace asperity::bem {

/// The settings with the kernel that Kernel::automatic stands for on these scans.
inline SolverSettings with_edges(SolverSettings settings, std::span<const Surface> scans) {
  if (settings.kernel != Kernel::automatic)
    return settings;
  const auto repeats = [](const Surface &scan) {
    return scan.repetition() == Repetition::periodic;
  };
  if (settings.correction == Correction::fixed_point) // only a punch sinks
    settings.kernel = Kernel::love;
  else
    settings.kernel = std::ranges::all_of(scans, repeats) ? Kernel::periodic : Kernel::mirrored;
  return settings;
}

} // namespace asperity::bem
