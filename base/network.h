// A network of conductances between nodes, and from nodes to a ground at the potential 0. Its
// matrix is never formed: a diagonal would lose a weak link beside a strong one to round-off, and
// the links in a gap that is about to seal differ by more than a double's digits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace asperity {

struct Network {
  using Index = std::uint32_t;

  std::size_t size() const { return grounds.size(); }

  /// From the next node to an earlier one. Links between the same two nodes add up.
  void add_link(Index other, double conductance) {
    others.push_back(other);
    conductances.push_back(conductance);
  }
  /// After its links.
  void add_node(double ground) {
    grounds.push_back(ground);
    starts.push_back(Index(others.size()));
  }

  /// The sum of each node's conductances.
  std::vector<double> totals() const;

  /// What leaves each node at these potentials. Returns the power that they dissipate.
  double outflows(std::span<const double> potentials, std::span<double> flows) const;

  /// Node k has the links from starts[k] up to starts[k + 1].
  std::vector<Index> starts = {0}, others;
  std::vector<double> conductances, grounds;
};

/// Eliminates a network's nodes one by one. Each pivot is the sum of the conductances that are left
/// at its node (Grassmann, Taksar and Heyman, 1985), so no digits cancel whatever their range.
class NetworkFactor {
public:
  /// Every node needs a path to the ground.
  explicit NetworkFactor(const Network &network);

  /// Takes what is fed into each node, and leaves the potentials.
  void solve(std::span<double> values) const;

private:
  /// The part of a node's outflow that goes to a later one.
  struct Share {
    Network::Index place;
    double share;
  };

  std::vector<Network::Index> order; // the node at each place
  std::vector<std::size_t> starts = {0};
  std::vector<Share> shares; // by place, and then by rising place
  std::vector<double> pivots;
};

} // namespace asperity
