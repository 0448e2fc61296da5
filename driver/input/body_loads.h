#pragma once

#include "input/schedule.h"
#include "input/staged.h"

namespace asperity::driver {

/// Adds the parameter to the top level, or to a stage.
void declare_gravity(Schema &schema);

VectorSchedule read_gravity(const Section &root, const LoadContext &context);

} // namespace asperity::driver
