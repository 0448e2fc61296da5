#pragma once

#include "base/network.h"

namespace asperity::bem {

/// A network whose nodes each stand for about four of a finer one, at one potential.
struct Aggregation {
  std::vector<Network::Index> coarse_node; ///< of each fine one
  Network coarse;
};

Aggregation aggregate(const Network &fine, const std::vector<double> &totals);

} // namespace asperity::bem
