// Nodes are paired twice over. Two may share a potential if their link is strong against what the
// smoother sees at the lighter of them, which bounds the multigrid's rate whatever the contrast
// (Napov and Notay, SIAM J. Sci. Comput. 34, 2012).
#include "flow/aggregation.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace asperity::bem {
namespace {

using Index = Network::Index;
constexpr Index unpaired = UINT32_MAX;

/// A pair's link times the sum of 1 / weight is at least this. Lower values leave fewer nodes,
/// but take more steps.
constexpr double least_strength = 0.28;

/// A later neighbour must be stronger by this factor, which keeps the pattern regular.
constexpr double clear_lead = 1.1;

/// Each node's links to the later ones.
struct LaterLinks {
  explicit LaterLinks(const Network &network)
      : starts(network.size() + 2), others(network.others.size()), conductances(others.size()) {
    for (const Index other : network.others)
      ++starts[other + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (Index node = 0; node < network.size(); ++node)
      for (Index link = network.starts[node]; link < network.starts[node + 1]; ++link) {
        const Index slot = starts[network.others[link] + 1]++;
        others[slot] = node;
        conductances[slot] = network.conductances[link];
      }
  }

  std::vector<Index> starts, others;
  std::vector<double> conductances;
};

struct Pairs {
  std::vector<Index> pair_of;
  std::vector<double> weights; ///< the sum of its nodes'
};

/// A node that finds no free partner joins the pair of its strongest neighbour, if that is strong.
Pairs pair_nodes(const Network &network, const std::vector<double> &weights) {
  const LaterLinks later(network);
  Pairs pairs{std::vector<Index>(network.size(), unpaired)};
  pairs.weights.reserve(network.size() / 2);
  for (Index node = 0; node < network.size(); ++node) {
    if (pairs.pair_of[node] != unpaired)
      continue;
    struct Choice {
      Index node = unpaired;
      double conductance = 0;
    };
    Choice free;
    Choice taken;
    const auto consider = [&](const auto &links) {
      for (Index link = links.starts[node]; link < links.starts[node + 1]; ++link) {
        const Index other = links.others[link];
        const double conductance = links.conductances[link];
        Choice &best = pairs.pair_of[other] == unpaired ? free : taken;
        const double strength = conductance / weights[node] + conductance / weights[other];
        if (strength >= least_strength && conductance > clear_lead * best.conductance)
          best = {other, conductance};
      }
    };
    consider(later);
    if (free.node == unpaired)
      consider(network);

    if (free.node == unpaired && taken.conductance >= least_strength * weights[node]) {
      pairs.pair_of[node] = pairs.pair_of[taken.node];
      pairs.weights[pairs.pair_of[node]] += weights[node];
      continue;
    }
    pairs.pair_of[node] = Index(pairs.weights.size());
    pairs.weights.push_back(weights[node]);
    if (free.node != unpaired) {
      pairs.pair_of[free.node] = pairs.pair_of[node];
      pairs.weights.back() += weights[free.node];
    }
  }
  return pairs;
}

/// With one link for all those between two pairs.
Network merge_pairs(const Network &fine, const Pairs &pairs) {
  const std::size_t count = pairs.weights.size();
  const auto for_outer_links = [&](const auto &visit) {
    for (Index node = 0; node < fine.size(); ++node)
      for (Index link = fine.starts[node]; link < fine.starts[node + 1]; ++link) {
        const auto [early, late] =
            std::minmax(pairs.pair_of[node], pairs.pair_of[fine.others[link]]);
        if (early != late)
          visit(early, late, fine.conductances[link]);
      }
  };
  Network coarse{.starts = std::vector<Index>(count + 2), .grounds = std::vector<double>(count)};
  for_outer_links([&](Index, Index late, double) { ++coarse.starts[late + 2]; });
  std::partial_sum(coarse.starts.begin(), coarse.starts.end(), coarse.starts.begin());
  coarse.others.resize(coarse.starts.back());
  coarse.conductances.resize(coarse.starts.back());
  for_outer_links([&](Index early, Index late, double conductance) {
    const Index slot = coarse.starts[late + 1]++;
    coarse.others[slot] = early;
    coarse.conductances[slot] = conductance;
  });
  coarse.starts.pop_back();
  for (Index node = 0; node < fine.size(); ++node)
    coarse.grounds[pairs.pair_of[node]] += fine.grounds[node];

  Index kept = 0;
  for (Index node = 0, link = 0; node < count; ++node) {
    for (; link < coarse.starts[node + 1]; ++link) {
      Index twin = coarse.starts[node];
      while (twin < kept && coarse.others[twin] != coarse.others[link])
        ++twin;
      const double before = twin < kept ? coarse.conductances[twin] : 0;
      coarse.others[twin] = coarse.others[link];
      coarse.conductances[twin] = before + coarse.conductances[link];
      kept = std::max(kept, twin + 1);
    }
    coarse.starts[node + 1] = kept;
  }
  coarse.others.resize(kept);
  coarse.conductances.resize(kept);
  coarse.others.shrink_to_fit();
  coarse.conductances.shrink_to_fit();
  return coarse;
}

} // namespace

Aggregation aggregate(const Network &fine, const std::vector<double> &totals) {
  Pairs first = pair_nodes(fine, totals);
  const Network halved = merge_pairs(fine, first);
  const Pairs second = pair_nodes(halved, first.weights);
  for (Index &pair : first.pair_of)
    pair = second.pair_of[pair];
  return {std::move(first.pair_of), merge_pairs(halved, second)};
}

} // namespace asperity::bem
