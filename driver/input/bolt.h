#pragma once

#include "input/expression.h"
#include "input/settings.h"

namespace asperity::driver {

/// A preload across a section of a meshed shank.
struct Bolt {
  Heading heading;
  Origin section; ///< its text names the group of faces
  Expression preload;
  double lock_time = 0;
};

Schema bolt_schema();
Bolt read_bolt(const Section &section, const Loading &loading, const Constants &constants);

} // namespace asperity::driver
