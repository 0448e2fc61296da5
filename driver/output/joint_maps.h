#pragma once

#include "output/figures.h"

namespace asperity::driver {

/// The last step's fields over a joint: curves in 2D, and in 3D maps on its own faces. A cylinder
/// or a cone is unrolled.
Figures joint_maps(const InterfaceResults &interface, int dimension, const Units &units);

} // namespace asperity::driver
