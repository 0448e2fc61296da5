#pragma once

#include <asperity/bem/surface.h>

#include <array>
#include <optional>

namespace asperity::bem {

/// The largest window, as ix, iy, nx, ny, that keeps clear of large unmeasured regions, such as the
/// corners around a round field of view. Nothing if the scan has no such region.
std::optional<std::array<int, 4>> measured_window(const Surface &surface);

} // namespace asperity::bem
