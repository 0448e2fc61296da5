// Under a large deflection a rigid group turns by finite angles, and a node on a round roller stays
// on its face. Each iteration takes their conditions to first order about where the model stands.
#include "fem/field.h"
#include "fem/linear_settings.h"
#include "fem/supports.h"

namespace asperity::driver {
namespace {

/// In radians. A group that turned further in one go could lose count of its whole turns.
constexpr double widest_turn = 1;

} // namespace

void Supports::follow(const Deflection &deflection) {
  if (!has_turning_blocks || !deflection.is_large())
    return;
  followed = &deflection;
  for (Block &block : blocks)
    if (block.group != nullptr)
      block.rotation = deflection.placement(*block.group->region).rotation();
  hold_turning_blocks();
}

void Supports::make_rigid(const Deflection &deflection, Vector &solution) const {
  for (const RigidGroup &group : plan.rigid_groups) {
    const Placement &placement = deflection.placement(*group.region);
    for (const std::size_t node : group.region->owned_nodes)
      if (!group.region->is_ring)
        field.add_at(
            node, placement.displacement(field.position_of(node)) - field.value_at(node, solution),
            solution);
  }
}

Vector3 Supports::displacement_at(const Block &block, const Demand &demand) const {
  if (block.group != nullptr)
    return followed->placement(*block.group->region).displacement(demand.position);
  return followed->displacement(block.node);
}

Vector3 Supports::direction_now(const Block &block, const Demand &demand) const {
  if (!has_turned(block) || demand.curvature == Matrix3{})
    return demand.direction;
  return normalised(demand.direction + demand.curvature * displacement_at(block, demand));
}

/// On a round roller it is the distance d from the face, which gives d + curvature d^2 / 2.
double Supports::value_now(const Block &block, const Demand &demand) const {
  if (plan.prescriptions[demand.prescription].kind == Prescription::Kind::rotation)
    return block.group->radius *
           dot(demand.direction, followed->placement(*block.group->region).turn);
  const Vector3 moved = displacement_at(block, demand);
  const double level = dot(demand.direction, moved) + dot(moved, demand.curvature * moved) / 2;
  const double curvature = dot(demand.direction, demand.curvature * demand.direction);
  return 2 * level / (1 + std::sqrt(std::max(1 + 2 * curvature * level, 0.0)));
}

/// Prescribed rotations are components of the group's whole turn. What they miss is a further turn
/// about the model's axes.
std::vector<double> Supports::misses_of(const Block &block) const {
  const auto is_a_rotation = [&](const Demand &demand) {
    return plan.prescriptions[demand.prescription].kind == Prescription::Kind::rotation;
  };
  Vector3 further{};
  if (std::ranges::any_of(block.demands, is_a_rotation)) {
    const Region &region = *block.group->region;
    Vector3 wanted = followed->placement(region).turn;
    Vector3 since_commit{};
    for (const Demand &demand : block.demands)
      if (is_a_rotation(demand)) {
        const int axis = plan.prescriptions[demand.prescription].axis;
        wanted.at(axis) = demand.value / block.group->radius;
        since_commit.at(axis) = wanted.at(axis) - followed->committed_turn(region).at(axis);
      }
    if (norm(since_commit) > widest_turn)
      throw NoEquilibrium(fmt::format("the group \"{}\" is to turn by {:.3g} rad at once",
                                      block.group->name, norm(since_commit)));
    further = turn_of(rotation_by(wanted) * transposed(block.rotation));
  }

  std::vector<double> misses;
  misses.reserve(block.demands.size());
  for (const Demand &demand : block.demands)
    misses.push_back(is_a_rotation(demand) ? block.group->radius * dot(demand.direction, further)
                                           : demand.value - value_now(block, demand));
  return misses;
}

} // namespace asperity::driver
