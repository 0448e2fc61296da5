#pragma once

#include "analysis/fluid.h"
#include "measure/results.h"

namespace asperity::driver {

/// What the fluid does in the state that has just been solved.
struct Leaks {
  Row columns; ///< of steps.csv
  /// Further columns of the points, by the joints' numbers.
  std::map<std::size_t, std::vector<PointField>> points;
  /// For each joint that passes fluid, the contact pressure where the fluid's pressure falls.
  std::map<std::size_t, double> sealing_pressures;
  std::vector<std::string> warnings;
};

/// Nothing without a fluid. Collective.
Leaks measure_leaks(const Fluid *fluid, const Parts &parts, const Case &input);

} // namespace asperity::driver
