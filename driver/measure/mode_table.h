#pragma once

#include "analysis/modes.h"
#include "measure/table.h"

namespace asperity::driver {

/// With the columns of modes.csv. Collective.
inline Table tabulate_modes(const std::vector<Joint> &joints, const Vibration &vibration,
                            const std::vector<Eigenpair> &modes) {
  Table table;
  for (const Eigenpair &mode : modes) {
    Row row = {{"mode", double(table.rows() + 1)}, {"frequency", frequency_of(mode.value)}};
    const std::vector<double> shares = vibration.energy_shares(mode);
    for (std::size_t j = 0; j < joints.size(); ++j)
      row.push_back({joints[j].name() + ".energy_share", shares[j]});
    table.add_row(row);
  }
  return table;
}

} // namespace asperity::driver
