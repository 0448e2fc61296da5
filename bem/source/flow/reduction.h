#pragma once

#include "base/network.h"

#include <array>

namespace asperity::bem {

/// Takes every second node out of a grid's network, exactly.
class Reduction {
public:
  /// No node has more than four links, and none that goes has a link to another such.
  Reduction(const Network &whole, const std::vector<bool> &goes);

  Network network; ///< of the nodes that stay

  /// What enters the reduced network's nodes, in place of these inflows.
  std::vector<double> reduce(const std::vector<double> &inflows) const;

  /// The part of their power that the reduced network does not have.
  double power_in_stars(const std::vector<double> &inflows) const;

  /// Replaces the inflows with the potentials of all nodes.
  void expand(const std::vector<double> &reduced_potentials, std::vector<double> &inflows) const;

private:
  using Index = Network::Index;

  /// A node that goes. Links that it lacks have no share.
  struct Star {
    Index node = 0;
    int count = 0;
    double total = 0;
    std::array<Index, 4> ends{};
    std::array<double, 4> shares{}; ///< of the total
  };

  /// A star that ends at a node.
  struct Ray {
    Index star : 30;
    Index end : 2;
  };
  struct Rays {
    int count = 0;
    std::array<Ray, 4> list{};
  };

  std::vector<Rays> fill_stars(const Network &whole, const std::vector<bool> &goes,
                               const std::vector<Index> &number);
  void add_to_link(Index other, double conductance);

  std::vector<Star> stars;
  std::vector<Index> kept;
};

} // namespace asperity::bem
