// Reynolds's equation div(g^3 grad P) = 0 on one window, by finite volumes, with the harmonic mean
// of g^3 on each side of a cell. The pressure falls by 1 over the window.
//
// Near sealing one constriction takes nearly all of that fall, and the pressure's differences
// elsewhere drown in its round-off. So the flows are the unknowns: they start as those of an even
// fall, and each pass adds those of a correction to the pressure.
#include "base/fail.h"
#include "flow/channels.h"
#include "flow/multigrid.h"
#include "flow/reduction.h"

#include <algorithm>

namespace asperity::bem {
namespace {

/// A gap below this share of the widest is round-off.
constexpr double closed_share = 1e-12;

/// A pass ends before its own round-off, once a step gains this share of what all have gained.
constexpr double spent_pass = 1e-22;

/// Powers below this share of the first are lost in a difference with that.
constexpr double power_round_off = 1e-14;

/// A pass that has not balanced the flows is followed by one that allows so much less error.
constexpr double tightening = 4;
constexpr int most_passes = 30;

class WindowFlow {
public:
  WindowFlow(const Lines &lines, const Channels &channels, double widest, bool is_slip);

  Network network() const;
  /// The nodes on a chessboard's black squares, short of the last line and column, which may lie
  /// next to the first.
  std::vector<bool> black_nodes() const;

  void start_with_even_fall();

  /// What gathers at each node.
  std::vector<double> inflows() const;
  void add_flows_of(const std::vector<double> &potentials);

  /// It is the flow through the window once that balances, and errs only to the second order.
  double power() const;
  double imbalance() const;
  std::vector<double> fluxes() const;

private:
  using Index = Network::Index;
  static constexpr Index outside = UINT32_MAX;

  /// The side of a cell towards another, or towards a fixed edge.
  struct Side {
    Index from, to; ///< either may be outside
    double conductance;
    std::size_t slot; ///< of its flow
    int section;      ///< the cross-section that it is part of; -1 between lines
  };
  std::size_t sides() const { return 2 * resistances.size() + lines.count + lines.length; }
  template <class Visit> void for_sides_of(int along, int line, const Visit &visit) const;
  template <class Visit> void for_sides(const Visit &visit) const {
    for (int line = 0; line < lines.count; ++line)
      for (int along = 0; along < lines.length; ++along)
        for_sides_of(along, line, visit);
  }

  const Lines &lines;
  const Channels &channels;
  std::vector<Index> nodes;        // of each cell
  std::vector<double> resistances; // of each node: 1 over the power of its gap
  std::vector<double> flows;       // two for each node, then those at the far edges
};

WindowFlow::WindowFlow(const Lines &lines, const Channels &channels, double widest, bool is_slip)
    : lines(lines), channels(channels), nodes(channels.has_cell.size(), outside) {
  resistances.reserve(nodes.size());
  for (int line = 0; line < lines.count; ++line)
    for (int along = 0; along < lines.length; ++along)
      if (channels.has_cell[lines.cell(along, line)]) {
        const double narrowing = widest / lines.height(along, line);
        nodes[lines.cell(along, line)] = Index(resistances.size());
        resistances.push_back(narrowing * narrowing * (is_slip ? 1 : narrowing));
      }
}

void WindowFlow::start_with_even_fall() {
  flows.resize(sides());
  for_sides([&](const Side &side) {
    const double cells = side.from == outside || side.to == outside ? 0.5 : 1;
    flows[side.slot] = side.section < 0 ? 0 : side.conductance * cells / lines.length;
  });
}

/// Those towards earlier cells and towards the window's edges.
template <class Visit>
void WindowFlow::for_sides_of(int along, int line, const Visit &visit) const {
  const Index node = nodes[lines.cell(along, line)];
  if (node == outside)
    return;
  const double lengthwise = 2 * lines.spacing / lines.step;
  const double crosswise = 2 * lines.step / lines.spacing;
  const auto between = [&](Index from, Index to, double shape, std::size_t slot, int section) {
    if (from != outside && to != outside)
      visit(Side{from, to, shape / (resistances[from] + resistances[to]), slot, section});
  };
  const bool repeats = lines.gap.is_periodic;
  const std::size_t own_slot = 2 * std::size_t(node);
  const std::size_t end_slot = 2 * resistances.size() + line;

  if (along > 0)
    between(nodes[lines.cell(along - 1, line)], node, lengthwise, own_slot, along);
  else if (!repeats)
    visit(Side{outside, node, lengthwise / resistances[node], own_slot, 0});
  if (line > 0)
    between(nodes[lines.cell(along, line - 1)], node, crosswise, own_slot + 1, -1);

  if (along + 1 == lines.length && repeats)
    between(node, nodes[lines.cell(0, line)], lengthwise, end_slot, 0);
  else if (along + 1 == lines.length)
    visit(Side{node, outside, lengthwise / resistances[node], end_slot, lines.length});
  if (line + 1 == lines.count && repeats)
    between(node, nodes[lines.cell(along, 0)], crosswise, sides() - 1 - along, -1);
}

Network WindowFlow::network() const {
  Network network;
  network.others.reserve(sides());
  network.conductances.reserve(sides());
  network.starts.reserve(resistances.size() + 1);
  network.grounds.reserve(resistances.size());
  for (int line = 0; line < lines.count; ++line)
    for (int along = 0; along < lines.length; ++along) {
      double ground = 0;
      for_sides_of(along, line, [&](const Side &side) {
        if (side.from == outside || side.to == outside)
          ground += side.conductance;
        else
          network.add_link(std::min(side.from, side.to), side.conductance);
      });
      if (nodes[lines.cell(along, line)] != outside)
        network.add_node(ground);
    }
  // A periodic channel needs one known pressure. Nothing flows there.
  if (lines.gap.is_periodic)
    for (const std::size_t cell : channels.widest)
      network.grounds[nodes[cell]] = 1 / resistances[nodes[cell]];
  return network;
}

std::vector<bool> WindowFlow::black_nodes() const {
  std::vector<bool> is_black(resistances.size());
  for (int line = 0; line + 1 < lines.count; ++line)
    for (int along = line % 2; along + 1 < lines.length; along += 2)
      if (const Index node = nodes[lines.cell(along, line)]; node != outside)
        is_black[node] = true;
  return is_black;
}

std::vector<double> WindowFlow::inflows() const {
  std::vector<double> sums(resistances.size());
  for_sides([&](const Side &side) {
    if (side.from != outside)
      sums[side.from] -= flows[side.slot];
    if (side.to != outside)
      sums[side.to] += flows[side.slot];
  });
  return sums;
}

void WindowFlow::add_flows_of(const std::vector<double> &potentials) {
  const auto at = [&](Index node) { return node == outside ? 0 : potentials[node]; };
  for_sides([&](const Side &side) {
    flows[side.slot] += side.conductance * (at(side.from) - at(side.to));
  });
}

double WindowFlow::power() const {
  double sum = 0;
  for_sides([&](const Side &side) { sum += std::pow(flows[side.slot], 2) / side.conductance; });
  return sum;
}

double WindowFlow::imbalance() const {
  std::vector<double> sections(lines.length + (lines.gap.is_periodic ? 0 : 1));
  for_sides([&](const Side &side) {
    if (side.section >= 0)
      sections[side.section] += flows[side.slot];
  });
  const auto [least, most] = std::ranges::minmax(sections);
  return (most - least) / std::max(most, -least);
}

std::vector<double> WindowFlow::fluxes() const {
  std::vector<std::array<double, 2>> means(resistances.size());
  for_sides([&](const Side &side) {
    const bool is_lengthwise = side.section >= 0;
    for (const Index node : {side.from, side.to})
      if (node != outside)
        means[node][is_lengthwise ? 0 : 1] += flows[side.slot] / 2;
  });
  const double mean_flux = power() / (lines.count * lines.spacing);
  std::vector<double> found(nodes.size());
  for (int line = 0; line < lines.count; ++line)
    for (int along = 0; along < lines.length; ++along)
      if (const Index node = nodes[lines.cell(along, line)]; node != outside)
        found[lines.in_gap(along, line)] =
            std::hypot(means[node][0] / lines.spacing, means[node][1] / lines.step) / mean_flux;
  return found;
}

} // namespace

Gap gap_of(const ContactSolver &solver, const Solution &solution) {
  Gap gap{solver.surface().grid(), solver.maps(solution).gap,
          solver.settings().kernel == Kernel::periodic};
  if (std::ranges::any_of(gap.heights, [](double height) { return std::isnan(height); })) {
    const Surface filled = fill_missing({gap.grid, gap.heights});
    std::ranges::transform(filled.heights(), gap.heights.begin(),
                           [](double height) { return std::max(height, 0.0); });
  }
  return gap;
}

Flow solve_flow(const Gap &gap, Axis axis, const FlowSettings &settings) {
  require_positive(settings.tolerance, "The flow's tolerance");
  const Lines lines(gap, axis);
  const double widest = std::ranges::max(gap.heights);
  const Channels channels = find_channels(lines, closed_share * widest);
  Flow flow{.fluxes = std::vector<double>(settings.keeps_fluxes ? gap.heights.size() : 0)};
  if (channels.widest.empty())
    return flow;

  WindowFlow window(lines, channels, widest, settings.is_slip);
  Reduction reduction(window.network(), window.black_nodes());
  Multigrid multigrid(std::move(reduction.network));
  window.start_with_even_fall();
  double power = window.power();
  double allowed = std::pow(settings.tolerance, 2); // the error's share of the power
  for (int pass = 0; pass < most_passes; ++pass) {
    std::vector<double> values = window.inflows();
    std::vector<double> inflows = reduction.reduce(values);
    power -= reduction.power_in_stars(values);
    const auto is_done = [&](double last, double removed) {
      ++flow.iterations;
      const double left = std::max(power - removed, power_round_off * power);
      return last <= allowed * left || last <= spent_pass * removed;
    };
    reduction.expand(multigrid.solve(inflows, is_done), values);
    window.add_flows_of(values);
    power = window.power();
    flow.imbalance = window.imbalance();
    if (flow.imbalance <= settings.tolerance) {
      const double aspect = lines.length * lines.step / (lines.count * lines.spacing);
      flow.transmissivity = power * aspect * std::pow(widest, settings.is_slip ? 2 : 3);
      if (settings.keeps_fluxes)
        flow.fluxes = window.fluxes();
      return flow;
    }
    allowed /= tightening;
  }
  throw ConvergenceError(fmt::format(
      "The flow through the gap balances only to {:.1e}, and not to {:g}. Raise the tolerance.",
      flow.imbalance, settings.tolerance));
}

} // namespace asperity::bem
