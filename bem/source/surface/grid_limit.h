#pragma once

#include <asperity/bem/surface.h>

namespace asperity::bem {

/// Refuses counts that are not positive, whole and within the limit. Call it before allocating.
void check_counts(double nx, double ny);

} // namespace asperity::bem
