// A liquid obeys div(T grad P) = 0, here with linear elements. A gas has the flow
// -(P T + 6 lambda P T2) grad P / (12 viscosity), where lambda P is a constant. It is solved for
// the potential P^2 / 2 + c P, in which it is linear if 6 lambda P T2 / T is c everywhere. The rest
// takes a few iterations.
//
// T spans more decades than a double has digits. So the elements are written as links between
// their nodes, and a few passes each add the flows of a correction to those that they have.
#include "physics/fluid/seepage.h"

#include "base/network.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr double poiseuille = 12, wall_slip = 6;

/// A splice conducts this many times as well as the cells beside it.
constexpr double splice_conductance = 1e7;

/// Each gains the digits of a double, less those that a splice or a lay costs.
constexpr int correction_passes = 4;
constexpr double tolerated_correction = 1e-8; // in the last of them, of the greatest potential

constexpr double gas_tolerance = 1e-11; // of the highest pressure
constexpr int most_gas_iterations = 200;

using Index = Network::Index;
using Conductances = std::vector<std::array<double, 2>>; ///< of each cell, along its two axes

/// The linear problem, for any potential.
class LinkedFlow {
public:
  LinkedFlow(const FlowMesh &mesh, const Conductances &conductances);

  /// `potentials` has those of the openings' nodes, and a start for the others.
  void solve(std::vector<double> &potentials, Seepage &found) const;

private:
  static constexpr Index known = UINT32_MAX;
  struct Link {
    Index from, to;
    double conductance;
  };

  void add_splices();
  Network network() const;
  std::vector<double> outflows(const std::vector<double> &flows) const;

  const FlowMesh &mesh;
  std::vector<Link> links;     // the last ones are three for each splice
  std::vector<Index> unknowns; // of each node
  Index count = 0;
};

LinkedFlow::LinkedFlow(const FlowMesh &mesh, const Conductances &conductances)
    : mesh(mesh), unknowns(mesh.nodes.size(), known) {
  std::vector<bool> is_free(mesh.nodes.size());
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    const FlowMesh::Cell &cell = mesh.cells[k];
    if (mesh.patches[cell.patch].boundaries.empty())
      continue;
    for (std::size_t a = 0; a < mesh.corners; ++a) {
      is_free[cell.nodes[a]] = true;
      for (std::size_t b = 0; b < a; ++b) {
        double conductance = 0;
        for (std::size_t axis = 0; axis < 2; ++axis)
          conductance -= conductances[k][axis] * cell.slopes[axis][a] * cell.slopes[axis][b];
        links.push_back({cell.nodes[a], cell.nodes[b], cell.area * conductance});
      }
    }
  }
  add_splices();
  for (const FlowMesh::Opening &opening : mesh.openings)
    is_free[opening.node] = false;
  for (std::size_t node = 0; node < unknowns.size(); ++node)
    if (is_free[node])
      unknowns[node] = count++;
}

void LinkedFlow::add_splices() {
  std::vector<double> totals(mesh.nodes.size());
  for (const Link &link : links) {
    totals[link.from] += link.conductance;
    totals[link.to] += link.conductance;
  }
  for (const auto &[node, ends, share, joints, patch] : mesh.splices) {
    const double stiff =
        splice_conductance * std::min({totals[node], totals[ends[0]], totals[ends[1]]});
    links.push_back({node, ends[0], stiff * (1 - share)});
    links.push_back({node, ends[1], stiff * share});
    links.push_back({ends[0], ends[1], -stiff * share * (1 - share)});
  }
}

Network LinkedFlow::network() const {
  std::vector<double> grounds(count);
  std::vector<std::vector<std::pair<Index, double>>> to_earlier(count);
  for (const Link &link : links) {
    const auto [early, late] = std::minmax(unknowns[link.from], unknowns[link.to]);
    if (early != known && late == known)
      grounds[early] += link.conductance;
    else if (early != late)
      to_earlier[late].emplace_back(early, link.conductance);
  }
  Network network;
  for (Index node = 0; node < count; ++node) {
    for (const auto &[other, conductance] : to_earlier[node])
      network.add_link(other, conductance);
    network.add_node(grounds[node]);
  }
  return network;
}

std::vector<double> LinkedFlow::outflows(const std::vector<double> &flows) const {
  std::vector<double> sums(mesh.nodes.size());
  for (std::size_t k = 0; k < links.size(); ++k) {
    sums[links[k].from] += flows[k];
    sums[links[k].to] -= flows[k];
  }
  return sums;
}

void LinkedFlow::solve(std::vector<double> &potentials, Seepage &found) const {
  const NetworkFactor factor(network());
  std::vector<double> flows(links.size());
  const auto add_flows_of = [&](const std::vector<double> &levels) {
    for (std::size_t k = 0; k < links.size(); ++k)
      flows[k] += links[k].conductance * (levels[links[k].from] - levels[links[k].to]);
  };
  add_flows_of(potentials);
  std::vector<double> values(count);
  std::vector<double> correction(potentials.size());
  for (int pass = 0; pass < correction_passes; ++pass) {
    const std::vector<double> lost = outflows(flows);
    for (std::size_t node = 0; node < lost.size(); ++node)
      if (unknowns[node] != known)
        values[unknowns[node]] = -lost[node];
    factor.solve(values);
    for (std::size_t node = 0; node < lost.size(); ++node) {
      correction[node] = unknowns[node] != known ? values[unknowns[node]] : 0;
      potentials[node] += correction[node];
    }
    add_flows_of(correction);
  }

  const auto [lowest, highest] = std::ranges::minmax(potentials);
  const double allowed = tolerated_correction * std::max(highest, -lowest);
  if (!std::ranges::all_of(correction, [&](double change) { return std::abs(change) <= allowed; }))
    throw ConvergenceError("the flow through the joints does not balance.");
  const std::vector<double> entering = outflows(flows);
  found.inflows.clear();
  for (const FlowMesh::Opening &opening : mesh.openings)
    found.inflows.push_back(opening.share * entering[opening.node]);
  found.spliced.clear();
  for (std::size_t k = links.size() - 3 * mesh.splices.size(); k < links.size(); k += 3)
    found.spliced.push_back(flows[k] + flows[k + 1]);
}

/// How a fluid's pressure maps to the potential that is solved for.
struct Potential {
  double of(double pressure) const {
    return is_gas ? pressure * (pressure / 2 + offset) : pressure;
  }
  double pressure_at(double potential) const {
    if (!is_gas || potential <= 0)
      return is_gas ? 0 : potential;
    return 2 * potential / (offset + std::sqrt(offset * offset + 2 * potential));
  }

  bool is_gas = false;
  double offset = 0;
};

double mean_in(const FlowMesh &mesh, const FlowMesh::Cell &cell,
               const std::vector<double> &values) {
  double sum = 0;
  for (std::size_t c = 0; c < mesh.corners; ++c)
    sum += values[cell.nodes[c]];
  return sum / double(mesh.corners);
}

/// Along the surface's axes.
std::array<double, 2> slopes_in(const FlowMesh &mesh, const FlowMesh::Cell &cell,
                                const std::vector<double> &values) {
  std::array<double, 2> slopes{};
  for (std::size_t axis = 0; axis < 2; ++axis)
    for (std::size_t c = 1; c < mesh.corners; ++c)
      slopes[axis] += cell.slopes[axis][c] * (values[cell.nodes[c]] - values[cell.nodes[0]]);
  return slopes;
}

class SeepageSolver {
public:
  SeepageSolver(const FlowMesh &mesh, const FluidInput &fluid, const std::vector<Passage> &passages)
      : mesh(mesh), fluid(fluid), passages(passages), potential{fluid.is_gas},
        slip_pressure(wall_slip * fluid.mean_free_path * fluid.reference_pressure) {}

  /// With the gas's conductances at the pressures that `found` has. Returns their greatest change.
  double improve(Seepage &found);

private:
  void measure_cells(const Conductances &conductances, const std::vector<double> &potentials,
                     Seepage &found);

  const FlowMesh &mesh;
  const FluidInput &fluid;
  const std::vector<Passage> &passages;
  Potential potential;
  double slip_pressure; // 6 lambda P
};

double SeepageSolver::improve(Seepage &found) {
  Conductances conductances(mesh.cells.size());
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    const double pressure = mean_in(mesh, mesh.cells[k], found.pressures);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      double conductance = passages[k].viscous[axis];
      if (fluid.has_slip() && pressure + potential.offset > 0)
        conductance = (pressure * conductance + slip_pressure * passages[k].slip[axis]) /
                      (pressure + potential.offset);
      conductances[k][axis] = conductance / (poiseuille * fluid.viscosity);
    }
  }
  std::vector<double> potentials = found.pressures;
  for (double &value : potentials)
    value = potential.of(value);
  LinkedFlow(mesh, conductances).solve(potentials, found);

  double change = 0;
  for (std::size_t node = 0; node < potentials.size(); ++node) {
    const double pressure = potential.pressure_at(potentials[node]);
    change = std::max(change, std::abs(pressure - found.pressures[node]));
    found.pressures[node] = pressure;
  }
  measure_cells(conductances, potentials, found);
  return change;
}

/// The next offset is that of the places where the pressure falls.
void SeepageSolver::measure_cells(const Conductances &conductances,
                                  const std::vector<double> &potentials, Seepage &found) {
  found.losses.assign(mesh.cells.size(), {});
  found.fluxes.assign(mesh.cells.size(), 0);
  found.alignments.resize(mesh.cells.size());
  double total = 0;
  double log_offset = 0;
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    const FlowMesh::Cell &cell = mesh.cells[k];
    const Passage &passage = passages[k];
    const std::array<double, 2> slopes = slopes_in(mesh, cell, potentials);
    const auto way = mesh.corners == 2 ? std::array{cell.slopes[0][0], cell.slopes[1][0]} : slopes;
    found.alignments[k] = way[0] == 0 ? 0 : std::pow(way[0] / std::hypot(way[0], way[1]), 2);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const double slope = slopes[axis];
      const double loss = cell.area * conductances[k][axis] * slope * slope;
      found.fluxes[k] = std::hypot(found.fluxes[k], conductances[k][axis] * slope);
      found.losses[k].all += loss;
      found.losses[k].in_sealed += passage.is_sealed[axis] ? loss : 0;
      if (!fluid.has_slip())
        continue;
      const double offset = slip_pressure * passage.slip[axis] / passage.viscous[axis];
      found.losses[k].by_slip += loss * offset / (offset + mean_in(mesh, cell, found.pressures));
      total += loss;
      log_offset += loss * std::log(offset);
    }
  }
  if (total > 0)
    potential.offset = std::exp(log_offset / total);
}

} // namespace

Seepage solve_seepage(const FlowMesh &mesh, const FluidInput &fluid,
                      const std::vector<Passage> &passages, const std::vector<double> &given,
                      const std::vector<double> &guess) {
  Seepage found{guess};
  found.pressures.resize(mesh.nodes.size());
  for (std::size_t k = 0; k < given.size(); ++k)
    found.pressures[mesh.openings[k].node] = given[k];
  const auto [lowest, highest] = std::ranges::minmax(given);

  SeepageSolver solver(mesh, fluid, passages);
  solver.improve(found);
  for (int iteration = 0; fluid.has_slip() && solver.improve(found) > gas_tolerance * highest;
       ++iteration)
    if (iteration == most_gas_iterations)
      throw ConvergenceError("the gas's pressure in the joints does not settle.");

  // An obtuse cell beside a much tighter one may overshoot.
  for (const FlowMesh::Cell &cell : mesh.cells)
    for (const std::uint32_t node : cell.nodes)
      if (!mesh.patches[cell.patch].boundaries.empty())
        found.pressures[node] = std::clamp(found.pressures[node], lowest, highest);
  return found;
}

} // namespace asperity::driver
