#pragma once

#include "plot/map.h"

#include <optional>

namespace asperity::plot {

/// The flow through one window of a contact, along one axis.
struct Channels {
  char axis = 'x';
  double size_x = 0, size_y = 0;
  Raster fluxes;                 ///< over the window's mean; NaN where cells touch
  std::optional<Ring> narrowest; ///< nothing if it is sealed
  double narrowest_gap = 0;
};

/// An SVG picture. `unit` is that of its lengths.
std::string draw(const Channels &channels, const std::string &unit);

} // namespace asperity::plot
