// Flexible conjugate gradients, with a cycle of aggregation multigrid as the preconditioner: one
// sweep of Gauss and Seidel forwards, a coarse correction, and one sweep back. Each coarse level is
// solved by two such steps of its own (the K-cycle of Notay and Vassilevski, 2008).
#include "flow/multigrid.h"

#include "flow/aggregation.h"
#include "interrupt.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace asperity::bem {
namespace {

/// A network of up to so many nodes is eliminated.
constexpr std::size_t most_eliminated = 1200;

/// So is one that pairing leaves with more than this share of its nodes.
constexpr double stalled_coarsening = 0.7;

/// A level with more than this share of the nodes above gets one step, so that a cycle stays cheap.
constexpr double share_for_two_steps = 0.42;

/// In one call. The caller starts again from the true residual.
constexpr int most_fine_steps = 100;

double inner(const std::vector<double> &first, const std::vector<double> &second) {
  return std::transform_reduce(first.begin(), first.end(), second.begin(), 0.0);
}

} // namespace

Multigrid::Multigrid(Network network) {
  while (!coarsest) {
    const std::size_t count = network.size();
    const bool has_stalled =
        !levels.empty() &&
        double(count) > stalled_coarsening * double(levels.back().network.size());
    Level &level = levels.emplace_back(Level{std::exchange(network, {})});
    if (count <= most_eliminated || has_stalled) {
      coarsest.emplace(level.network);
      continue;
    }
    level.resistances = level.network.totals();
    Aggregation aggregation = aggregate(level.network, level.resistances);
    for (double &value : level.resistances)
      value = 1 / value;
    level.coarse_node = std::move(aggregation.coarse_node);
    network = std::move(aggregation.coarse);
  }
  for (Level &level : levels) {
    for (auto *vector :
         {&level.potentials, &level.guess, &level.direction, &level.outflows, &level.work})
      vector->resize(level.network.size());
    level.inflows.resize(&level == levels.data() ? 0 : level.network.size());
  }
}

/// Leaves its answer as the level's guess. A node has only its links to earlier ones, so each
/// sweep hands its new potential on along those.
void Multigrid::cycle(std::size_t level, const std::vector<double> &inflows) {
  Level &own = levels[level];
  std::vector<double> &guess = own.guess;
  if (level + 1 == levels.size()) {
    guess = inflows;
    return coarsest->solve(guess);
  }
  const auto &[starts, others, conductances, grounds] = own.network;
  std::vector<double> &from_later = own.work;
  const std::size_t count = guess.size();
  for (std::size_t node = 0; node < count; ++node) {
    double sum = inflows[node];
    for (auto link = starts[node]; link < starts[node + 1]; ++link)
      sum += conductances[link] * guess[others[link]];
    const double potential = sum * own.resistances[node];
    guess[node] = potential;
    from_later[node] = 0;
    for (auto link = starts[node]; link < starts[node + 1]; ++link)
      from_later[others[link]] += conductances[link] * potential;
  }

  // After the forward sweep, what comes from the later nodes is all that is out of balance.
  Level &coarse = levels[level + 1];
  std::ranges::fill(coarse.inflows, 0);
  for (std::size_t node = 0; node < count; ++node)
    coarse.inflows[own.coarse_node[node]] += std::exchange(from_later[node], inflows[node]);
  const bool takes_two_steps = level + 2 < levels.size() &&
                               double(coarse.guess.size()) < share_for_two_steps * double(count);
  iterate(level + 1, coarse.inflows, takes_two_steps ? 2 : 1, {});
  for (std::size_t node = 0; node < count; ++node)
    guess[node] += coarse.potentials[own.coarse_node[node]];

  for (std::size_t node = count; node-- > 0;) {
    double sum = 0;
    for (auto link = starts[node]; link < starts[node + 1]; ++link)
      sum += conductances[link] * guess[others[link]];
    const double potential = (sum + from_later[node]) * own.resistances[node];
    guess[node] = potential;
    for (auto link = starts[node]; link < starts[node + 1]; ++link)
      from_later[others[link]] += conductances[link] * potential;
  }
}

void Multigrid::iterate(std::size_t level, std::vector<double> &inflows, int most_steps,
                        const IsDone &is_done) {
  Level &own = levels[level];
  std::ranges::fill(own.potentials, 0);
  double power = 0; // of the last direction
  double removed = 0;
  for (int step = 0; step < most_steps; ++step) {
    cycle(level, inflows);
    const double left = inner(inflows, own.guess);
    if (step == 0) {
      std::swap(own.direction, own.guess);
    } else {
      const double overlap = inner(own.guess, own.outflows) / power;
      for (std::size_t node = 0; node < inflows.size(); ++node)
        own.direction[node] = own.guess[node] - overlap * own.direction[node];
    }
    power = own.network.outflows(own.direction, own.outflows);
    if (!(power > 0))
      return;
    const double length = left / power;
    for (std::size_t node = 0; node < inflows.size(); ++node) {
      own.potentials[node] += length * own.direction[node];
      inflows[node] -= length * own.outflows[node];
    }
    removed += length * left;
    if (is_done && is_done(length * left, removed))
      return;
  }
}

const std::vector<double> &Multigrid::solve(std::vector<double> &inflows, const IsDone &is_done) {
  iterate(0, inflows, most_fine_steps, [&](double last, double removed) {
    poll_interrupt();
    return is_done(last, removed);
  });
  return levels[0].potentials;
}

} // namespace asperity::bem
