// The star of links at a node acts like a mesh between its ends, with the conductances a b / total.
// What is left of a grid has half the nodes, and iterations on it converge sooner.
#include "flow/reduction.h"

#include <algorithm>

namespace asperity::bem {

std::vector<Reduction::Rays> Reduction::fill_stars(const Network &whole,
                                                   const std::vector<bool> &goes,
                                                   const std::vector<Index> &number) {
  std::vector<Rays> rays(kept.size());
  for (Index node = 0; node < whole.size(); ++node)
    for (Index link = whole.starts[node]; link < whole.starts[node + 1]; ++link) {
      const Index other = whole.others[link];
      if (!goes[node] && !goes[other])
        continue;
      const Index centre = number[goes[node] ? node : other];
      const Index end = number[goes[node] ? other : node];
      Star &star = stars[centre];
      rays[end].list.at(rays[end].count) = {centre, Index(star.count)};
      ++rays[end].count;
      star.ends.at(star.count) = end;
      star.shares.at(star.count) = whole.conductances[link];
      star.total += whole.conductances[link];
      ++star.count;
    }
  for (Star &star : stars)
    for (double &share : star.shares)
      share /= star.total;
  return rays;
}

void Reduction::add_to_link(Index other, double conductance) {
  for (std::size_t link = network.starts.back(); link < network.others.size(); ++link)
    if (network.others[link] == other) {
      network.conductances[link] += conductance;
      return;
    }
  network.add_link(other, conductance);
}

Reduction::Reduction(const Network &whole, const std::vector<bool> &goes) {
  std::vector<Index> number(whole.size()); // among the stars, or among the kept nodes
  stars.reserve(whole.size() / 2);
  for (Index node = 0; node < whole.size(); ++node) {
    number[node] = Index(goes[node] ? stars.size() : kept.size());
    if (goes[node])
      stars.push_back({.node = node, .total = whole.grounds[node]});
    else
      kept.push_back(node);
  }
  const std::vector<Rays> rays = fill_stars(whole, goes, number);

  network.others.reserve(4 * kept.size());
  network.conductances.reserve(4 * kept.size());
  for (Index own = 0; own < kept.size(); ++own) {
    const Index node = kept[own];
    double ground = whole.grounds[node];
    for (Index link = whole.starts[node]; link < whole.starts[node + 1]; ++link)
      if (!goes[whole.others[link]])
        add_to_link(number[whole.others[link]], whole.conductances[link]);
    for (int k = rays[own].count - 1; k >= 0; --k) {
      const Star &star = stars[rays[own].list[k].star];
      const double share = star.shares[rays[own].list[k].end];
      ground += share * whole.grounds[star.node];
      for (int end = 0; end < star.count; ++end)
        if (star.ends[end] < own)
          add_to_link(star.ends[end], share * star.shares[end] * star.total);
    }
    network.add_node(ground);
  }
}

std::vector<double> Reduction::reduce(const std::vector<double> &inflows) const {
  std::vector<double> reduced(kept.size());
  for (std::size_t own = 0; own < kept.size(); ++own)
    reduced[own] = inflows[kept[own]];
  for (const Star &star : stars)
    for (int end = 0; end < star.count; ++end)
      reduced[star.ends[end]] += star.shares[end] * inflows[star.node];
  return reduced;
}

double Reduction::power_in_stars(const std::vector<double> &inflows) const {
  double power = 0;
  for (const Star &star : stars)
    power += inflows[star.node] * inflows[star.node] / star.total;
  return power;
}

void Reduction::expand(const std::vector<double> &reduced_potentials,
                       std::vector<double> &inflows) const {
  for (std::size_t own = 0; own < kept.size(); ++own)
    inflows[kept[own]] = reduced_potentials[own];
  for (const Star &star : stars) {
    inflows[star.node] /= star.total;
    for (int end = 0; end < star.count; ++end)
      inflows[star.node] += star.shares[end] * reduced_potentials[star.ends[end]];
  }
}

} // namespace asperity::bem
