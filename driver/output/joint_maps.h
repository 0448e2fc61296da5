#pragma once

#include "output/figures.h"

namespace asperity::driver {

/// The last step's fields over a joint: curves in 2D, and in 3D maps on its own faces. A cylinder
/// or a cone is unrolled.
Figures joint_maps(const InterfaceResults &interface, int dimension, const Units &units);

/// The same for other values at its points.
Figures joint_map(InterfaceResults interface, const std::vector<double> &values,
                  const std::string &title, const std::string &label, int dimension,
                  const Units &units);

} // namespace asperity::driver
