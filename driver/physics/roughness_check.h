#pragma once

#include "physics/joint.h"

namespace asperity::driver {

/// Refuses a surface whose heights cannot belong to a joint of this size, as when a unit is wrong.
void check_roughness(const Joint &joint, const Case &input, double model_size, Log &log);

} // namespace asperity::driver
