#pragma once

#include <asperity/bem/surface.h>

#include <string>

namespace asperity::bem {

/// Signs that a scan needs preparing, or has the wrong unit. Slopes count only with `has_size`.
std::vector<std::string> suspicions(const Surface &surface, bool has_size, bool may_tilt = false);

} // namespace asperity::bem
