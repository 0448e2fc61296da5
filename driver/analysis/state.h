#pragma once

#include "input/flow.h"

#include <map>
#include <string>
#include <vector>

namespace asperity::driver {

/// All that the next step depends on, in a form that no partition shows in.
struct State {
  double peak_force = 0;
  std::vector<double> displacement;   ///< by the nodes of the plain mesh
  ByFlow<std::vector<double>> levels; ///< likewise; empty where nothing is conducted
  /// By the title of each interface and bolt; and that of the bodies, once they are not linear.
  std::map<std::string, std::string> histories;
  /// By name: in a stage after the first, the nodal fields, turns and bolt forces that it began
  /// with; and in a stage with a Duration, what the next step in time needs of the last ones.
  std::map<std::string, std::vector<double>> lists;
};

} // namespace asperity::driver
