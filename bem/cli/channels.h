// The driver's report shows the same pictures.
#pragma once

#include "plot/channels.h"

#include <asperity/bem/flow.h>

namespace asperity::bem {

/// Along x, and along y.
inline std::vector<plot::Channels> channels_through(const Gap &gap) {
  constexpr double drawn_tolerance = 1e-3;
  std::vector<plot::Channels> both;
  for (const Axis axis : {Axis::x, Axis::y}) {
    std::vector<double> fluxes =
        solve_flow(gap, axis, {.tolerance = drawn_tolerance, .keeps_fluxes = true}).fluxes;
    for (std::size_t cell = 0; cell < fluxes.size(); ++cell)
      if (gap.heights[cell] == 0)
        fluxes[cell] = NAN;
    plot::Channels &channels = both.emplace_back(
        plot::Channels{axis == Axis::x ? 'x' : 'y', gap.grid.size_x(), gap.grid.size_y(),
                       plot::thin(gap.grid.nx, gap.grid.ny, fluxes)});
    if (const std::optional<Constriction> place = narrowest_place(gap, axis)) {
      channels.narrowest = {place->x, place->y};
      channels.narrowest_gap = place->gap;
    }
  }
  return both;
}

} // namespace asperity::bem
