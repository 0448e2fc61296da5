// A stiffness is force^2 / (2 energy), and a resistance is dissipation / flow^2. For parts in
// series these are the usual values, and the interface's share of the energy is its share of them.
// The energy is that of a probe: the elastic response to a little more of the same load, or with
// bolts to tightening them a little.
#include "analysis/joint_summary.h"

#include "analysis/linearised.h"

namespace asperity::driver {
namespace {

/// The probe shortens each bolt by this share of the model's size. It is linear, so any will do.
constexpr double probe_length = 1e-6;

/// In a point's frame: across a joint, or along a bolt.
Vector3 load_direction(const StuckSprings &springs, std::size_t k) {
  return springs.bolt != nullptr ? springs.bolt->axis_at(k) : Vector3{0, 0, 1};
}

/// The jump at which a point carries nothing in the probe. An interference is a load too.
Vector3 free_jump(const StuckSprings &springs, std::size_t k, const Parts &parts) {
  if (springs.bolt != nullptr)
    return probe_length * parts.size * load_direction(springs, k);
  const Interface &interface = springs.connection.interface();
  const bool counts = parts.bolts.empty() && !interface.is_paired_anew();
  return {0, 0, counts ? std::min(interface.points()[k].initial_gap, 0.0) : 0};
}

Vector3 force_of(const StuckSprings &springs, std::size_t k, const Vector3 &stretch) {
  const Vector3 &stiffness = springs.stiffness[k];
  return {stiffness[0] * stretch[0], stiffness[1] * stretch[1], stiffness[2] * stretch[2]};
}

/// Adds the forces that the springs need to be at rest.
void add_preload(const StuckSprings &springs, const Parts &parts, Vector &rhs) {
  const Connection &connection = springs.connection;
  const Field &field = parts.displacement;
  for (std::size_t k = 0; k < connection.points.size(); ++k) {
    const IntegrationPoint &point = connection.interface().points()[k];
    const Vector3 preload = force_of(springs, k, free_jump(springs, k, parts)) * point.frame;
    for (std::size_t t = 0; t < point.row.size(); ++t) {
      const std::size_t node = connection.nodes[connection.points[k].row[t].node].number;
      if (field.owns(node))
        field.add_at(node, point.influence(t, preload), rhs);
    }
  }
}

Vector probe(const std::vector<StuckSprings> &all_springs, const Parts &parts,
             Mechanics &mechanics) {
  const bool is_clamped = !parts.bolts.empty();
  Problem &problem = *mechanics.problem;
  const Field &field = problem.field;
  Vector rhs = is_clamped ? field.zero : problem.loads();
  Vector displacement = field.zero;
  const Restraint restraint = problem.restraint();
  if (!is_clamped)
    for (const auto &line : restraint.lines.get_lines())
      owned(displacement)[line.index - field.first_unknown()] = line.inhomogeneity;

  for (const StuckSprings &springs : all_springs)
    add_preload(springs, parts, rhs);
  problem.system().solve(rhs, restraint, {}, displacement);
  return displacement;
}

struct SpringResponse {
  double force = 0; ///< across the faces
  double work = 0;  ///< twice the energy
};

SpringResponse response_of(const StuckSprings &springs, const Parts &parts,
                           const Vector &displacement) {
  const std::vector<Vector3> jumps = springs.connection.jump_changes(displacement);
  SpringResponse response;
  for (std::size_t k = 0; k < jumps.size(); ++k) {
    const Vector3 stretch = jumps[k] - free_jump(springs, k, parts);
    response.force += dot(force_of(springs, k, stretch), load_direction(springs, k));
    response.work += dot(force_of(springs, k, stretch), stretch);
  }
  return response;
}

void add_stiffness(const Parts &parts, const Case &input, Mechanics &mechanics,
                   JointSummary &summary) {
  summary.is_clamped = !parts.bolts.empty();
  const Linearised linearised(parts, input, mechanics,
                              mechanics.deflection.is_large() ? Stiffening::included
                                                              : Stiffening::left_out);
  const std::vector<StuckSprings> &all_springs = linearised.springs;
  const Vector displacement = probe(all_springs, parts, mechanics);
  std::vector<double> work_by_body = parts.solid->work_by_body(displacement);

  double in_bolts = 0;      // their force
  double through_joint = 0; // the greatest force of any
  double in_interfaces = 0;
  for (const StuckSprings &springs : all_springs) {
    const SpringResponse response = response_of(springs, parts, displacement);
    if (springs.bolt == nullptr) {
      through_joint = std::max(through_joint, std::abs(response.force));
      in_interfaces += response.work;
      continue;
    }
    in_bolts += std::abs(response.force);
    for (const Connection::Point &point :
         springs.connection.points) { // they clamp, and are not clamped
      work_by_body[point.bodies.first] = 0;
      work_by_body[point.bodies.second] = 0;
    }
  }

  const double force = summary.is_clamped ? in_bolts : through_joint;
  const double work = std::accumulate(work_by_body.begin(), work_by_body.end(), in_interfaces);
  if (force > 0) {
    summary.stiffness = force * force / work;
    summary.stiffness_share = in_interfaces / work;
  }
}

/// Only heat that passes through has one.
void add_resistance(const Heat &heat, JointSummary &summary) {
  if (heat.powers().made != 0)
    return;
  const double entering = heat.entering();
  const Conductor::Dissipation dissipation = heat.dissipation();
  const double in_bodies = sum_of(dissipation.in_bodies);
  const double in_connections = sum_of(dissipation.in_connections);
  if (entering > 0 && in_connections > 0) {
    summary.resistance = (in_bodies + in_connections) / (entering * entering);
    summary.resistance_share = in_connections / (in_bodies + in_connections);
  }
}

} // namespace

JointSummary summarise(const Parts &parts, const Case &input, Mechanics &mechanics,
                       const Heat *heat) {
  JointSummary summary;
  try {
    if (!parts.connections().empty() && input.loading.solves_mechanics() && !mechanics.is_moving())
      add_stiffness(parts, input, mechanics, summary);
  } catch (const ConvergenceError &) { // open joints leave a body loose: there is no stiffness
  }
  const Stage &last = input.loading.stages.back();
  if (heat != nullptr && last.solves_conduction && last.duration == 0)
    add_resistance(*heat, summary);
  return summary;
}

} // namespace asperity::driver
