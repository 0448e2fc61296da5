#include "analysis/mechanics.h"

#include "physics/applied_loads.h"
#include "physics/joint_limits.h"
#include "physics/rigid_motions.h"

namespace asperity::driver {
namespace {

/// Once the load is taken off, the residual is measured against this share of the peak force.
constexpr double remembered_share = 1e-3;

/// A displacement of this many times the model's size has diverged.
constexpr double runaway = 1e4;

Supports displacement_supports(const Field &field, const std::vector<Boundary> &boundaries,
                               const std::vector<Region> &regions) {
  std::vector<Prescription> prescriptions;
  for (std::size_t b = 0; b < boundaries.size(); ++b)
    for (int c = 0; c < field.components; ++c)
      if (const Expression &value = boundaries[b].displacement.components.at(c))
        prescriptions.push_back({b, boundaries[b].heading.name, &regions[b], c, value});
  return {field, std::move(prescriptions)};
}

RigidMotions::Connections connections_of(const Parts &parts) {
  RigidMotions::Connections connections;
  for (const Joint &joint : parts.joints)
    connections.joints.push_back(joint.connection.get());
  for (const auto &bolt : parts.bolts)
    connections.bolts.push_back(bolt.get());
  return connections;
}

} // namespace

Mechanics::Mechanics(const Parts &parts, const Case &input)
    : settings{.tolerance = input.solver.tolerance,
               .maximum_iterations = input.solver.maximum_iterations,
               .bound = runaway * parts.size} {
  const Field &field = parts.displacement;
  Supports supports = displacement_supports(field, input.boundaries, parts.regions);
  loads = std::make_shared<AppliedLoads>(field, mechanical_loads, input.boundaries, parts.regions);
  limits = std::make_shared<JointLimits>(parts.joints);
  rigid_motions = std::make_shared<RigidMotions>(field, input.space, parts.pieces, parts.size,
                                                 supports.unknowns(), connections_of(parts));
  if (const std::optional<std::string> free = rigid_motions->never_held())
    fail("{}: nothing holds {}. Prescribe a Displacement there, on a point if need be; a joint "
         "without friction holds only across its faces.",
         input.transcript.file.string(), *free);

  Terms terms = {parts.elasticity, loads};
  if (parts.thermal_strain)
    terms.push_back(parts.thermal_strain);
  for (const auto &connection : parts.connections())
    terms.push_back(connection);
  terms.insert(terms.end(), {limits, rigid_motions});
  problem = std::make_unique<Problem>(field, std::move(supports), std::move(terms),
                                      parts.linear_settings(field, input.solver.linear_method));
}

void Mechanics::solve(std::vector<double> &residuals) {
  rigid_motions->forget();
  limits->reached = {};
  settings.least_scale = remembered_share * peak;
  try {
    peak = std::max(peak, problem->solve(settings, residuals).acting);
  } catch (const ConvergenceError &error) {
    const std::string reason = error.what();
    const bool has_its_remedy = reason.ends_with('.');
    throw ConvergenceError(has_its_remedy ? reason : reason + ". " + diagnose());
  }
}

std::string Mechanics::diagnose() const {
  if (limits->reached.hardness)
    return "The pressure reaches the hardness, which is the most that the joint can carry. Lower "
           "the load, or check Hardness and its unit.";
  if (limits->reached.gross_slip)
    return "A joint slips as a whole: its shear load passes the friction coefficient times its "
           "normal load. Lower the shear, or prescribe a displacement instead.";
  if (!rigid_motions->came_loose().empty())
    return fmt::format("The joint opens, and then nothing holds {}. Check the sign of the load, or "
                       "prescribe a displacement.",
                       rigid_motions->came_loose());
  return "Try more Steps, or raise Maximum iterations or Newton tolerance.";
}

void Mechanics::commit() {
  problem->commit();
  committed_peak = peak;
}

void Mechanics::revert() {
  problem->revert();
  peak = committed_peak;
}

void Mechanics::start_from(const Vector &displacement, double peak_force) {
  problem->start_from(displacement);
  peak = peak_force;
  committed_peak = peak_force;
}

const Vector &Mechanics::applied_forces() const { return loads->nodal(); }

} // namespace asperity::driver
