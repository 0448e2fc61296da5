#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace asperity::driver {

/// How a release reads a case, in all that no parameter's default says.
enum class Edition : std::uint8_t {
  /// Plain first-order cells, and joints' points as the faces are meshed: checkpoints 1 and 2.
  first,
  /// Incompatible modes, smoothed facets and pooled slivers: checkpoint 3.
  second,
  /// What has no safe default is asked for, and Ra and Sq are each face's own, with a unit.
  /// Joints' points know smooth normals, levers and planes of symmetry, and ties a search distance.
  third
};

/// A run keeps those that it began with, through every checkpoint.
struct Conventions {
  Edition edition = Edition::third;
  std::map<std::string, std::string> defaults; ///< see Defaults; a new run brings none
};

} // namespace asperity::driver
