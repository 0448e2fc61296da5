#pragma once

#include "base/network.h"

#include <functional>
#include <optional>

namespace asperity::bem {

/// Solves a large network in a time that grows with its size alone.
class Multigrid {
public:
  explicit Multigrid(Network network);

  /// Takes the power of the error that the last step has removed, and that of all steps.
  using IsDone = std::function<bool(double last, double removed)>;

  /// The potentials at which `inflows` leave the nodes, until the next call. It uses the inflows
  /// up.
  const std::vector<double> &solve(std::vector<double> &inflows, const IsDone &is_done);

private:
  struct Level {
    Network network;
    std::vector<double> resistances; ///< 1 over each node's total
    std::vector<Network::Index> coarse_node;
    std::vector<double> inflows, potentials, guess, direction, outflows, work;
  };

  void cycle(std::size_t level, const std::vector<double> &inflows);
  void iterate(std::size_t level, std::vector<double> &inflows, int most_steps,
               const IsDone &is_done);

  std::vector<Level> levels;
  std::optional<NetworkFactor> coarsest;
};

} // namespace asperity::bem
