// The loads of the top level, which act on the mass of all bodies.
#pragma once

#include "input/schedule.h"
#include "input/staged.h"

namespace asperity::driver {

struct SpinInput {
  VectorSchedule velocity; ///< the angular one
  Vector3 centre{};

  explicit operator bool() const { return bool(velocity); }
};

/// Adds those that a stage may change to the top level, or to a stage.
void declare_body_loads(Schema &schema);
void declare_spin_centre(Schema &top_level);

VectorSchedule read_gravity(const Section &root, const LoadContext &context);
SpinInput read_spin(const Section &root, const LoadContext &context);

} // namespace asperity::driver
