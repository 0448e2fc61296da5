// With N the sum of force arm' over all that acts on a group, and the arms from its reference
// point, a turn meets the stiffness (N + N') / 2 - trace(N). The group's own Force acts at that
// point, so its spread over the nodes is taken back out of the residual.
#include "physics/rigid_levers.h"

namespace asperity::driver {

void RigidLevers::set_groups(const std::vector<RigidGroup> &all) {
  for (const RigidGroup &group : all)
    if (!group.region->is_ring)
      groups.push_back(&group);
  stiffnesses.resize(groups.size());
}

SpringRows RigidLevers::springs() const {
  SpringRows found{.directions = 3, .may_be_negative = true};
  for (const RigidGroup *group : groups) {
    const Matrix3 rotation = deflection.placement(*group->region).rotation();
    for (const Vector3 &axis : rotation) {
      const HeldBlock::Coordinates turning = group->turning(axis);
      SpringRows::Row &row = found.rows.emplace_back();
      for (const std::size_t node : group->region->owned_nodes)
        for (int c = 0; c < field.components; ++c)
          row.push_back({field.unknown(node, c),
                         inner(turning, group->moving(field.position_of(node), rotation[c])) /
                             group->radius});
    }
  }
  return found;
}

void RigidLevers::measure(const Vector &residual) {
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Region &region = *groups[g]->region;
    const Matrix3 rotation = deflection.placement(region).rotation();
    Matrix3 sum{};
    for (const std::size_t node : region.owned_nodes)
      sum += outer(field.value_at(node, residual),
                   rotation * (field.position_of(node) - region.reference_point));
    field.ranks.sum({sum[0].data(), 9});
    sum += outer(boundaries[&region - regions.data()].force({}, now),
                 rotation * (region.centroid - region.reference_point));
    stiffnesses[g] = 0.5 * (sum + transposed(sum)) - trace(sum) * unit_matrix;
  }
}

std::vector<Matrix3> RigidLevers::spring_stiffnesses() const {
  const bool counts = linearised ? linearised == Stiffening::included : deflection.is_large();
  return counts ? stiffnesses : std::vector<Matrix3>(groups.size());
}

void RigidLevers::prepare_tangent(const Vector &residual) {
  if (deflection.is_large() && !linearised)
    measure(residual);
}

void RigidLevers::regularise() {
  if (!linearised)
    std::ranges::fill(stiffnesses, Matrix3{});
}

void RigidLevers::linearise(const Vector &solution, Stiffening stiffening) {
  linearised = stiffening;
  origin = solution;
}

/// Only while it is linearised has it forces: otherwise the groups turn, and that gives them.
void RigidLevers::add_residual(const Vector &solution, Residual &residual) {
  if (linearised != Stiffening::included || groups.empty())
    return;
  const std::vector<SpringRows::Row> rows = springs().rows;
  std::vector<Vector3> turns(groups.size());
  for (std::size_t r = 0; r < rows.size(); ++r)
    for (const auto &[unknown, weight] : rows[r]) {
      const std::size_t own = unknown - field.first_unknown();
      turns[r / 3][r % 3] += weight * (owned(solution)[own] - owned(origin)[own]);
    }
  field.ranks.sum({turns[0].data(), rows.size()});
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const double moment = dot(stiffnesses[r / 3][r % 3], turns[r / 3]);
    for (const auto &[unknown, weight] : rows[r])
      owned(residual.inner)[unknown - field.first_unknown()] += weight * moment;
  }
}

} // namespace asperity::driver
