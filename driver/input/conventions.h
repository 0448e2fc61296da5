#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace asperity::driver {

/// Checkpoints store this number, and earlier_editions.cc has what each stands for.
enum class Edition : std::uint8_t { first, second, third };

/// How a case is read. A run keeps those that it began with, through every checkpoint.
struct Conventions {
  Edition edition = Edition::third;
  std::map<std::string, std::string> defaults; ///< see Defaults; a new run brings none

  // What no parameter's default says.
  bool asks =
      true; ///< for values that have no safe default, and refuses a bolt's section in pieces
  bool heights_have_units = true; ///< Ra and Sq, which are then each face's own
  bool has_enhanced_cells = true; ///< incompatible modes, smoothed facets and pooled slivers
  bool has_joule_heat = true;
  bool has_former_points = false; ///< see InterfaceSettings; such a run knows no plane of symmetry
  bool has_former_tables = false; ///< see MicroSettings
  std::vector<std::string> warnings; ///< for a run that is resumed with them
};

} // namespace asperity::driver
