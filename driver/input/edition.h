#pragma once

#include <cstdint>

namespace asperity::driver {

/// A run keeps the discretisation that it began with, through every checkpoint.
enum class Edition : std::uint8_t {
  /// Plain first-order cells, and joints' points as the faces are meshed: checkpoints 1 and 2.
  first,
  /// Incompatible modes, smoothed facets and pooled slivers.
  second
};

} // namespace asperity::driver
