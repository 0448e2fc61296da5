#pragma once

#include "solver/model.h"

namespace asperity::driver {

/// The model in a few named lines: mesh, unknowns, groups, and each joint's area and gaps.
std::vector<std::array<std::string, 2>> overview(const Model &model);

} // namespace asperity::driver
