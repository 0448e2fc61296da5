#pragma once

#include "half_space/kernel.h"

#include <vector>

namespace asperity::bem {

/// The forces under a flat punch that sinks by 1, at a cost that hardly grows with the grid. Each
/// is right to about six digits, and their sum to twelve.
std::vector<double> graded_punch_forces(int nx, int ny, const Influence &influence);

} // namespace asperity::bem
