#pragma once

#include <asperity/bem/surface.h>

namespace asperity::bem {

/// The share of the heights' variance in waves of which fewer than two fit the window.
double long_wave_share(const Surface &surface);

} // namespace asperity::bem
