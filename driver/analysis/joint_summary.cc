// A stiffness is force^2 / (2 energy), and a resistance is dissipation / flow^2. For parts in
// series these are the usual values, and the interface's share of the energy is its share of them.
// The energy is that of a probe: the elastic response to a little more of the same load, or with
// bolts to tightening them a little.
#include "analysis/joint_summary.h"

namespace asperity::driver {
namespace {

/// The probe shortens each bolt by this share of the model's size. It is linear, so any will do.
constexpr double probe_length = 1e-6;

/// A connection's points as linear springs, with every slider stuck and no cell yielding.
struct Springs {
  const Connection &connection;
  bool is_bolt;
  std::vector<Vector3> stiffness;   ///< times the point's area, along the frame's directions
  std::vector<double> free_closure; ///< at which a point carries nothing
};

/// The shear stiffness over the normal one.
double shear_ratio(const Joint &joint, const BodyPair &pair, const std::vector<Body> &bodies) {
  if (!joint.connection->holds_shear)
    return 0;
  if (!joint.input.has_friction())
    return 1;
  const bem::CompositeModuli moduli =
      composite(bodies[pair.first].elasticity, bodies[pair.second].elasticity);
  return moduli.shear_modulus / moduli.modulus;
}

std::vector<Springs> springs_of(const Parts &parts, const std::vector<Body> &bodies) {
  const auto stiffness_at = [](const Interface &interface, std::size_t k, double ratio) {
    const double normal = interface.points()[k].weight * interface.results()[k].stiffness;
    return Vector3{ratio * normal, ratio * normal, normal};
  };
  std::vector<Springs> all;
  for (const Joint &joint : parts.joints) {
    Springs &springs = all.emplace_back(Springs{*joint.connection, false});
    for (std::size_t k = 0; k < joint.connection->points.size(); ++k) {
      const double ratio = shear_ratio(joint, joint.connection->points[k].bodies, bodies);
      springs.stiffness.push_back(stiffness_at(joint.interface(), k, ratio));
      // An interference is a load too.
      const double interference = std::min(joint.interface().points()[k].initial_gap, 0.0);
      springs.free_closure.push_back(parts.bolts.empty() ? interference : 0);
    }
  }
  for (const auto &section : parts.bolts) {
    const Connection *bolt = section->connection.get();
    Springs &springs = all.emplace_back(Springs{*bolt, true});
    for (std::size_t k = 0; k < bolt->points.size(); ++k) {
      springs.stiffness.push_back(stiffness_at(bolt->interface(), k, 1));
      springs.free_closure.push_back(probe_length * parts.size);
    }
  }
  return all;
}

/// Gives the system these springs, and adds the forces that they need to be at rest.
void set_springs(const Springs &springs, Problem &problem, Vector &rhs) {
  const Connection &connection = springs.connection;
  const Field &field = problem.field;
  std::vector<Matrix3> tangents(connection.points.size());
  for (std::size_t k = 0; k < tangents.size(); ++k) {
    const IntegrationPoint &point = connection.interface().points()[k];
    for (std::size_t direction = 0; direction < 3; ++direction)
      tangents[k][direction][direction] = springs.stiffness[k][direction] / point.weight;
    const double preload = springs.stiffness[k][2] * springs.free_closure[k];
    for (const Connection::Link &link : connection.points[k].row)
      if (const std::size_t node = connection.nodes[link.node].number; field.owns(node))
        field.add_at(node, preload * link.coefficient * point.frame[2], rhs);
  }
  problem.system().set_stiffnesses(connection, connection.as_springs(tangents));
}

Vector probe(const std::vector<Springs> &all_springs, bool is_clamped, Mechanics &mechanics) {
  Problem &problem = *mechanics.problem;
  const Field &field = problem.field;
  Vector rhs = is_clamped ? field.zero : problem.loads();
  Vector displacement = field.zero;
  Constraints lines;
  problem.get_lines(lines);
  if (!is_clamped)
    for (const auto &line : lines.get_lines())
      owned(displacement)[line.index - field.first_unknown()] = line.inhomogeneity;

  for (const Springs &springs : all_springs)
    set_springs(springs, problem, rhs);
  problem.system().solve(rhs, {problem.substitution(), lines}, {}, displacement);
  return displacement;
}

struct SpringResponse {
  double force = 0; ///< across the faces
  double work = 0;  ///< twice the energy
};

SpringResponse response_of(const Springs &springs, const Field &field, const Vector &displacement) {
  const std::vector<Vector3> jumps = springs.connection.jumps(field, displacement);
  SpringResponse response;
  for (std::size_t k = 0; k < jumps.size(); ++k) {
    const Matrix3 &frame = springs.connection.interface().points()[k].frame;
    const Vector3 stretch = {dot(frame[0], jumps[k]), dot(frame[1], jumps[k]),
                             dot(frame[2], jumps[k]) - springs.free_closure[k]};
    response.force += springs.stiffness[k][2] * stretch[2];
    for (std::size_t direction = 0; direction < 3; ++direction)
      response.work += springs.stiffness[k][direction] * stretch[direction] * stretch[direction];
  }
  return response;
}

void add_stiffness(const Parts &parts, const std::vector<Body> &bodies, Mechanics &mechanics,
                   JointSummary &summary) {
  summary.is_clamped = !parts.bolts.empty();
  const std::vector<Springs> all_springs = springs_of(parts, bodies);
  const Vector displacement = probe(all_springs, summary.is_clamped, mechanics);
  std::vector<double> work_by_body = parts.elasticity->work_by_body(displacement);

  double in_bolts = 0;      // their force
  double through_joint = 0; // the greatest force of any
  double in_interfaces = 0;
  for (const Springs &springs : all_springs) {
    const SpringResponse response = response_of(springs, parts.displacement, displacement);
    if (!springs.is_bolt) {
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

void add_resistance(const Conductor &heat, JointSummary &summary) {
  double entering = 0;
  for (const double flow : heat.flows())
    entering += std::max(flow, 0.0);
  const auto [in_bodies, in_connections] = heat.dissipation();
  if (entering > 0 && in_connections > 0) {
    summary.resistance = (in_bodies + in_connections) / (entering * entering);
    summary.resistance_share = in_connections / (in_bodies + in_connections);
  }
}

} // namespace

JointSummary summarise(const Parts &parts, const std::vector<Body> &bodies, Mechanics &mechanics,
                       const Conductor *heat) {
  JointSummary summary;
  try {
    if (!parts.connections().empty())
      add_stiffness(parts, bodies, mechanics, summary);
  } catch (const ConvergenceError &) { // open joints leave a body loose: there is no stiffness
  }
  if (heat != nullptr)
    add_resistance(*heat, summary);
  return summary;
}

} // namespace asperity::driver
