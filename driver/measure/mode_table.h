#pragma once

#include "analysis/modes.h"
#include "fem/gauge.h"
#include "measure/table.h"

namespace asperity::driver {

/// With the columns of modes.csv. Collective.
inline Table tabulate_modes(const Parts &parts, const Space &space, const Vibration &vibration,
                            std::span<const Eigenpair> modes) {
  const std::vector<Joint> &joints = parts.joints;
  Table table;
  for (const Eigenpair &mode : modes) {
    Row row = {{"mode", double(table.rows() + 1)}, {"frequency", frequency_of(mode.value)}};
    const std::vector<double> shares = vibration.energy_shares(mode);
    for (std::size_t j = 0; j < joints.size(); ++j)
      row.push_back({joints[j].name() + ".energy_share", shares[j]});
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const bool can_move = int(axis) < space.dimension && (!space.is_axisymmetric() || axis == 1);
      const double share =
          can_move ? mode.inertia * translation(parts.displacement, unit_matrix.at(axis)) : 0;
      row.push_back({fmt::format("effective_mass_{}", "xyz"[axis]), share * share});
    }
    table.add_row(row);
  }
  return table;
}

} // namespace asperity::driver
