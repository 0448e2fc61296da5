// The mechanics' part in a stage with Inertia.
#include "analysis/mechanics.h"

#include "physics/inertia_relief.h"
#include "physics/rigid_motions.h"

#include <numeric>

namespace asperity::driver {
namespace {

/// The deflection is checked again once the move has grown by this factor.
constexpr double growth_between_checks = 1.3;

/// A move below this share of the displacement may be the error of Newton's method.
constexpr double least_swing = 1e-4;

} // namespace

std::optional<int> Mechanics::halvings() const {
  return is_moving() ? std::optional(motion->halvings()) : std::nullopt;
}

bool Mechanics::sees_loads(const Instant &instant) const {
  return !is_moving() || motion->loads().show_at_ends(instant);
}

bool Mechanics::accepts_attempt() { return !is_moving() || motion->accepts(problem->solution()); }

void Mechanics::come_to_rest() {
  if (!is_moving())
    return;
  is_at_rest = true;
  motion->inertia->leave_out();
  rigid_motions->has_inertia = false;
  problem->system().discard_factor();
  if (relief)
    problem->pin(relief->choose_pins(problem->restraint()));
  else if (const std::optional<std::string> free = rigid_motions->never_held())
    throw ConvergenceError(
        fmt::format("the motion cannot come to rest, since nothing holds {}. For the "
                    "modes of a free structure, set Inertia relief.",
                    *free));
  std::vector<double> residuals;
  balance(residuals);
  commit();
}

/// The tangent of a short step is mostly mass, and would show no effect. So the work that a large
/// deflection would add along the move is set against the motion's energy.
std::optional<Mechanics::Need> Mechanics::need_in_motion() {
  Vector move = problem->solution();
  move -= motion->origin();
  const double swing = move.linfty_norm();
  if (swing <= growth_between_checks * checked_swing ||
      swing <= least_swing * motion->origin().linfty_norm())
    return std::nullopt;
  checked_swing = swing;
  const Solid &solid = *parts.solid;
  Vector added = solid.forces_of_large_deflection(problem->solution());
  added -= solid.forces_of_large_deflection(motion->origin());
  const std::vector<double> works = solid.work_by_body(move);
  double energy = std::reduce(works.begin(), works.end()) + 2 * motion->greatest_kinetic_energy();
  for (const Joint &joint : parts.joints) {
    const std::vector<Vector3> jumps = joint.connection->jump_changes(move);
    for (std::size_t k = 0; k < jumps.size(); ++k)
      energy += joint.interface().points()[k].weight *
                std::abs(dot(joint.interface().results()[k].traction, jumps[k]));
  }
  if (std::abs(added * move) <= DeflectionCheck::Effect::noticed * energy)
    return std::nullopt;
  return Need{"it may change the motion's energy by over 1 %", true};
}

} // namespace asperity::driver
