#include "base/network.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

#include <algorithm>
#include <numeric>
#include <utility>

namespace asperity {
namespace {

using Index = Network::Index;
using Links = Eigen::SparseMatrix<double>;

/// A column for each place, with its links to the later ones.
Links links_by_place(const Network &network, const std::vector<Index> &place_of,
                     bool has_diagonal) {
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(network.others.size() + network.size());
  for (std::size_t node = 0; node < network.size(); ++node) {
    if (has_diagonal)
      entries.emplace_back(place_of[node], place_of[node], 1);
    for (Index link = network.starts[node]; link < network.starts[node + 1]; ++link) {
      const auto [early, late] = std::minmax(place_of[node], place_of[network.others[link]]);
      entries.emplace_back(late, early, network.conductances[link]);
    }
  }
  Links links(Eigen::Index(network.size()), Eigen::Index(network.size()));
  links.setFromTriplets(entries.begin(), entries.end());
  return links;
}

std::vector<Index> order_of_least_degree(const Network &network) {
  std::vector<Index> order(network.size());
  std::iota(order.begin(), order.end(), 0);
  if (order.empty())
    return order;
  Eigen::AMDOrdering<int>::PermutationType permutation;
  Eigen::AMDOrdering<int>()(links_by_place(network, order, true), permutation);
  std::copy_n(permutation.indices().data(), order.size(), order.begin());
  return order;
}

} // namespace

std::vector<double> Network::totals() const {
  std::vector<double> sums = grounds;
  for (std::size_t node = 0; node < size(); ++node)
    for (Index link = starts[node]; link < starts[node + 1]; ++link) {
      sums[node] += conductances[link];
      sums[others[link]] += conductances[link];
    }
  return sums;
}

double Network::outflows(std::span<const double> potentials, std::span<double> flows) const {
  double power = 0;
  for (std::size_t node = 0; node < size(); ++node) {
    const double own = potentials[node];
    double out = grounds[node] * own;
    double own_power = out * own;
    for (Index link = starts[node]; link < starts[node + 1]; ++link) {
      const double drop = own - potentials[others[link]];
      const double flow = conductances[link] * drop;
      flows[others[link]] -= flow;
      out += flow;
      own_power += flow * drop;
    }
    flows[node] = out;
    power += own_power;
  }
  return power;
}

/// Taking a node out links each two of its neighbours. Those links are gathered only when a
/// neighbour's own turn comes.
NetworkFactor::NetworkFactor(const Network &network) : order(order_of_least_degree(network)) {
  const std::size_t count = network.size();
  std::vector<Index> place_of(count);
  std::vector<double> grounds(count);
  for (Index place = 0; place < count; ++place) {
    place_of[order[place]] = place;
    grounds[place] = network.grounds[order[place]];
  }
  const Links given = links_by_place(network, place_of, false);

  struct Waiting {
    Index place;
    std::size_t share; ///< the one that goes to the node at which it waits
  };
  std::vector<std::vector<Waiting>> waiting(count);
  std::vector<double> links(count);
  std::vector<Index> seen_at(count, Index(count));
  std::vector<Index> neighbours;
  for (Index place = 0; place < count; ++place) {
    neighbours.clear();
    const auto add_link = [&](Index other, double conductance) {
      if (std::exchange(seen_at[other], place) != place)
        neighbours.push_back(other);
      links[other] += conductance;
    };
    for (Links::InnerIterator link(given, place); link; ++link)
      add_link(Index(link.row()), link.value());
    for (const auto &[earlier, own] : std::exchange(waiting[place], {})) {
      const double conductance = shares[own].share * pivots[earlier];
      grounds[place] += shares[own].share * grounds[earlier];
      for (std::size_t other = own + 1; other < starts[earlier + 1]; ++other)
        add_link(shares[other].place, conductance * shares[other].share);
      if (own + 1 < starts[earlier + 1])
        waiting[shares[own + 1].place].push_back({earlier, own + 1});
    }

    std::ranges::sort(neighbours);
    double pivot = grounds[place];
    for (const Index other : neighbours)
      pivot += links[other];
    if (!neighbours.empty())
      waiting[neighbours.front()].push_back({place, shares.size()});
    for (const Index other : neighbours)
      shares.push_back({other, std::exchange(links[other], 0) / pivot});
    pivots.push_back(pivot);
    starts.push_back(shares.size());
  }
}

void NetworkFactor::solve(std::span<double> values) const {
  std::vector<double> by_place(order.size());
  for (std::size_t place = 0; place < order.size(); ++place) {
    by_place[place] += values[order[place]];
    for (std::size_t k = starts[place]; k < starts[place + 1]; ++k)
      by_place[shares[k].place] += shares[k].share * by_place[place];
  }
  for (std::size_t place = order.size(); place-- > 0;) {
    double potential = by_place[place] / pivots[place];
    for (std::size_t k = starts[place]; k < starts[place + 1]; ++k)
      potential += shares[k].share * by_place[shares[k].place];
    by_place[place] = potential;
    values[order[place]] = potential;
  }
}

} // namespace asperity
