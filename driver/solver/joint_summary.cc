// A stiffness is force^2 / (2 energy), and a resistance is dissipation / flow^2. For parts in
// series these are the usual values, and the interface's share of the energy is its share of them.
#include "solver/analysis.h"
#include "solver/elasticity.h"

#include <set>

namespace asperity::driver {
namespace {

Vector3 jump_of(const Model &model, const IntegrationPoint &point, const Values &field) {
  Vector3 jump{};
  for (const auto &term : point.row)
    for (int c = 0; c < model.mesh.dimension; ++c)
      jump[c] += term.coefficient * field[term.dofs[c]];
  return {dot(point.frame[0], jump), dot(point.frame[1], jump), dot(point.frame[2], jump)};
}

/// The elastic stiffness in each direction: with every slider stuck and no cell yielding.
Vector3 elastic_stiffness(const Model &model, const Joint &joint, std::size_t k) {
  const double normal = joint.interface().results()[k].stiffness;
  const auto [first, second] = joint.bodies[k];
  const auto moduli =
      composite(model.input.bodies[first].elasticity, model.input.bodies[second].elasticity);
  const double shear = !joint.holds_shear   ? 0
                       : joint.friction > 0 ? moduli.shear_modulus / moduli.modulus
                                            : 1;
  return {shear * normal, model.mesh.dimension == 3 ? shear * normal : 0, normal};
}

/// The response to a little more of the same load; with bolts, to tightening them a little.
Values probe(Mechanics &mechanics) {
  const Model &model = mechanics.model;
  const std::size_t dim = model.mesh.dimension;
  const bool bolted = !model.input.bolts.empty();
  Values rhs = bolted ? Values(model.unknowns()) : mechanics.applied.forces;
  Values field = bolted ? Values(model.unknowns()) : mechanics.prescribed;
  LinearSystem &system = mechanics.system();
  system.reset();
  for (const Joint &joint : model.joints)
    for (std::size_t k = 0; k < joint.bodies.size(); ++k) {
      const IntegrationPoint &point = joint.interface().points()[k];
      const Vector3 stiffness = point.weight * elastic_stiffness(model, joint, k);
      const std::vector<Node> nodes = model.nodes_of(point);
      // An interference is a load too.
      const double overlap = bolted ? (joint.bolt != nullptr ? 1e-6 * model.size : 0)
                                    : std::min(point.initial_gap, 0.0);
      for (std::size_t d = 0; d < 3; ++d) {
        std::vector<double> row;
        for (const auto &term : point.row)
          for (std::size_t c = 0; c < dim; ++c) {
            row.push_back(
                std::abs(point.frame[d][c]) < 1e-13 ? 0 : term.coefficient * point.frame[d][c]);
            rhs[term.dofs[c]] += d == 2 ? stiffness[2] * overlap * row.back() : 0;
          }
        if (stiffness[d] > 0)
          system.add_outer(nodes, row, stiffness[d]);
      }
    }
  system.solve(rhs, mechanics.prescriptions.fixed, 0, field);
  return field;
}

void add_stiffness(Mechanics &mechanics, JointSummary &summary) {
  const Model &model = mechanics.model;
  const Values field = probe(mechanics);
  summary.clamped = !model.input.bolts.empty();
  std::set<int> bolt_bodies;
  double force = 0, in_interfaces = 0, in_bodies = 0;
  for (const Joint &joint : model.joints) {
    double own_force = 0;
    for (std::size_t k = 0; k < joint.bodies.size(); ++k) {
      const IntegrationPoint &point = joint.interface().points()[k];
      const Vector3 stiffness = point.weight * elastic_stiffness(model, joint, k);
      Vector3 jump = jump_of(model, point, field);
      jump[2] -= joint.bolt != nullptr ? 1e-6 * model.size
                 : summary.clamped     ? 0
                                       : std::min(point.initial_gap, 0.0);
      own_force += stiffness[2] * jump[2];
      if (joint.bolt != nullptr)
        bolt_bodies.insert(joint.bodies[k].begin(), joint.bodies[k].end());
      else
        in_interfaces += dot(stiffness, {jump[0] * jump[0], jump[1] * jump[1], jump[2] * jump[2]});
    }
    if (summary.clamped)
      force += joint.bolt != nullptr ? std::abs(own_force) : 0;
    else
      force = std::max(force, std::abs(own_force));
  }
  ElementValues values(model, *model.mesh.cells[0].basis);
  for (const Element &cell : model.mesh.cells)
    if (!bolt_bodies.contains(cell.body))
      for (const auto &point : values.on(cell)) {
        const StressState state = stress_at(model, cell, point, field, {});
        for (std::size_t c = 0; c < 6; ++c)
          in_bodies += point.weight * (c < 3 ? 1 : 2) * state.stress[c] * state.strain[c];
      }
  if (force > 0) {
    summary.stiffness = force * force / (in_bodies + in_interfaces);
    summary.stiffness_share = in_interfaces / (in_bodies + in_interfaces);
  }
}

void add_resistance(const Model &model, const Conductor &thermal, JointSummary &summary) {
  double in_interfaces = 0, entering = 0;
  for (const Joint &joint : model.joints) {
    const std::vector<double> conductance = thermal.conductance(joint);
    for (std::size_t k = 0; k < conductance.size(); ++k) {
      const IntegrationPoint &point = joint.interface().points()[k];
      in_interfaces += point.weight * conductance[k] * std::pow(thermal.jump(point), 2);
    }
  }
  for (const double flow : thermal.flows)
    entering += std::max(flow, 0.0);
  const double total = in_interfaces + thermal.bulk_dissipation();
  if (entering > 0 && in_interfaces > 0) {
    summary.resistance = total / (entering * entering);
    summary.resistance_share = in_interfaces / total;
  }
}

} // namespace

JointSummary summarise(Analysis &analysis) {
  JointSummary summary;
  try {
    if (!analysis.model.joints.empty())
      add_stiffness(analysis.mechanics, summary);
  } catch (const ConvergenceError &) { // open joints leave a body loose: there is no stiffness
  }
  if (const auto &thermal = analysis.conductors[heat])
    add_resistance(analysis.model, *thermal, summary);
  return summary;
}

} // namespace asperity::driver
