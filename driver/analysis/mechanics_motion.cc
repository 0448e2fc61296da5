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

constexpr int slow_rounds = 3;
constexpr double slow_reduction = 1e-5;

/// The static answer to forces. The inertia of a motion of this squared angular frequency keeps a
/// free body in place, and each round gives back what the last one met of it.
Vector slow_answer(Problem &problem, Inertia &inertia, double squared_frequency,
                   const Vector &forces) {
  LinearSystem &system = problem.system();
  const auto take_up = [&](double factor) {
    const double former = inertia.exchange_factor(factor);
    system.set_stiffnesses(inertia, inertia.spring_stiffnesses());
    system.discard_factor();
    return former;
  };
  const double of_the_step = take_up(squared_frequency);
  Vector answer = problem.field.zero;
  try {
    for (int round = 0; round < slow_rounds; ++round) {
      Vector load = forces;
      load.add(squared_frequency, inertia.times_mass(answer));
      answer = 0;
      system.solve(load, problem.restraint(), {0, slow_reduction}, answer);
    }
  } catch (const ConvergenceError &) { // without it, the estimate is on the safe side
    answer = 0;
  }
  take_up(of_the_step);
  return answer;
}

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
/// deflection would add along the move is set against the motion's energy. A slender part that
/// bends seems to stretch, so work that would count is found again once it has been let to draw in.
std::optional<Mechanics::Need> Mechanics::need_in_motion() {
  Vector move = problem->solution();
  move -= motion->origin();
  const double swing = move.linfty_norm();
  if (swing <= growth_between_checks * checked_swing ||
      swing <= least_swing * motion->origin().linfty_norm())
    return std::nullopt;
  checked_swing = swing;
  const Solid &solid = *parts.solid;
  const Vector at_origin = solid.forces_of_large_deflection(motion->origin());
  const auto added_by = [&](Vector way) {
    way += motion->origin();
    Vector added = solid.forces_of_large_deflection(way);
    added -= at_origin;
    return added;
  };

  const std::vector<double> works = solid.work_by_body(move);
  double energy = std::reduce(works.begin(), works.end()) + 2 * motion->greatest_kinetic_energy();
  for (const Joint &joint : parts.joints) {
    const std::vector<Vector3> jumps = joint.connection->jump_changes(move);
    for (std::size_t k = 0; k < jumps.size(); ++k)
      energy += joint.interface().points()[k].weight *
                std::abs(dot(joint.interface().results()[k].traction, jumps[k]));
  }
  constexpr double noticed = DeflectionCheck::Effect::noticed;
  const Vector added = added_by(move);
  if (std::abs(added * move) <= noticed * energy)
    return std::nullopt;

  // The terms of second order are those that stay as the move's sign turns.
  Vector drawing = move;
  drawing *= -1;
  drawing = added_by(drawing);
  drawing += added;
  drawing *= -0.5;
  Vector drawn_in = slow_answer(*problem, *motion->inertia,
                                energy / (motion->inertia->times_mass(move) * move), drawing);
  if (drawn_in.linfty_norm() > noticed * swing)
    return Need{"it moves a displacement by over 1 %", true};
  drawn_in += move;
  if (std::abs(added_by(drawn_in) * move + drawing * move) <= noticed * energy)
    return std::nullopt;

  return Need{"it may change the motion's energy by over 1 %", true};
}

} // namespace asperity::driver
