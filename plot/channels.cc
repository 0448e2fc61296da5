#include "plot/channels.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace asperity::plot {

std::string draw(const Channels &channels, const std::string &unit) {
  constexpr double decades_shown = 1.5; // to each side of the mean
  std::vector<double> values = channels.fluxes.values;
  for (double &value : values)
    if (channels.narrowest)
      value = std::clamp(std::log10(value), -decades_shown, decades_shown);
  const std::string title = channels.narrowest
                                ? fmt::format("Flow along {}; narrowest gap {:.3g} {}",
                                              channels.axis, channels.narrowest_gap, unit)
                                : fmt::format("Along {}: sealed at this resolution", channels.axis);
  std::vector<Ring> rings;
  if (channels.narrowest)
    rings.push_back(*channels.narrowest);
  const std::string in_unit = unit.empty() ? "" : " (" + unit + ")";
  return draw_map({title, "x" + in_unit, "y" + in_unit,
                   channels.narrowest ? "log₁₀ of the flow over its mean" : "the flow is 0"},
                  channels.fluxes.nx, channels.fluxes.ny, channels.size_x, channels.size_y, values,
                  rings);
}

} // namespace asperity::plot
