// The solution is put into the equations of a large deflection, and what that leaves out of balance
// is solved for once, roughly, with the factor that is there. That costs about one of Newton's
// iterations.
//
// A slender part that bends seems to stretch, and the false tension of that makes this estimate far
// too high. So one that would count is made again, after the part has been let to draw in by the
// terms of second order.
#include "analysis/deflection_check.h"

#include "base/progress.h"
#include "fem/gauge.h"
#include "physics/applied_loads.h"
#include "physics/inertia_relief.h"
#include "physics/solid.h"

namespace asperity::driver {
namespace {

/// The effect grows at most with the square of the move. So while it is below this, it is measured
/// again only once the move has doubled, and at the end of the stage.
constexpr double remote_effect = 0.002;

constexpr double estimate_reduction = 0.03, fine_reduction = 1e-4;

/// Forces below this many times the residual's round-off are none.
constexpr double least_force_in_round_offs = 1e6;

constexpr Vector3 skew_direction = {0.53, 0.61, 0.59};
constexpr double probing_share = 1e-3; // of the displacement

/// The quotient is 1 at the buckling load if the motion is the mode, and less by far if it is not.
constexpr double suspect_softening = 0.05;
constexpr double same_shape = 0.9; // a cosine
constexpr double longest_growth = 10;

double greatest_force(const std::vector<Wrench> &totals) {
  double greatest = 0;
  for (const Wrench &total : totals)
    greatest = std::max(greatest, norm(total.force));
  return greatest;
}

/// The changes that a large deflection would bring to one solution.
class Estimate {
public:
  Estimate(Problem &problem, const Solid &solid, const AppliedLoads &loads,
           const InertiaRelief *relief, const std::vector<Region> &regions)
      : problem(problem), solid(solid), loads(loads), relief(relief), regions(regions) {}

  Vector unbalanced_at(const Vector &displacement) const {
    Deflection large(problem.field, regions);
    large.make_large();
    large.follow(displacement);
    Vector unbalanced = loads.gain_under(large);
    unbalanced -= solid.forces_of_large_deflection(displacement);
    if (relief != nullptr)
      relief->balance(unbalanced);
    return unbalanced;
  }

  Vector answer_to(const Vector &forces, double reduction) const {
    Vector change = problem.field.zero;
    problem.system().solve(forces, problem.restraint(), {0, reduction}, change);
    return change;
  }

  /// The solution with its terms of second order, which are those that stay as its sign turns.
  Vector drawn_in(Vector unbalanced) const {
    Vector displacement = problem.solution();
    displacement *= -1;
    unbalanced += unbalanced_at(displacement);
    displacement = problem.solution();
    displacement.add(0.5, answer_to(unbalanced, fine_reduction));
    return displacement;
  }

  DeflectionCheck::Effect effect_of(const Vector &unbalanced) const {
    const Field &field = problem.field;
    Vector change = answer_to(unbalanced, estimate_reduction);
    Vector residual = problem.system().multiply(change);
    residual -= unbalanced;
    if (relief != nullptr)
      change += relief->way_to_mean_axes(change);

    const Equilibrium &found = problem.equilibrium();
    const double force = std::max({greatest_force(problem.boundary_totals(regions.size())),
                                   found.acting, least_force_in_round_offs * found.round_off});
    return {greatest_at_a_node(field, change) / greatest_at_a_node(field, problem.solution()),
            greatest_force(problem.reaction_totals(residual, regions.size())) / force};
  }

  /// Rayleigh's quotient of the stress stiffening against the stiffness, with its sign turned. The
  /// motion is that under a smooth load which favours no axis, so the softest modes make most of
  /// it.
  double softening() const {
    const Field &field = problem.field;
    Vector load = translation(field, skew_direction);

    if (relief != nullptr)
      relief->balance(load);
    const Vector motion = answer_to(load, estimate_reduction);
    const double work = motion * load;
    if (!(work > 0))
      return 0;
    const double amount = probing_share * problem.solution().linfty_norm() / motion.linfty_norm();
    Vector probed = problem.solution();
    probed.add(amount, motion);
    Vector gain = unbalanced_at(probed);
    gain -= unbalanced_at(problem.solution());
    return gain * motion / (amount * work);
  }

private:
  Problem &problem;
  const Solid &solid;
  const AppliedLoads &loads;
  const InertiaRelief *relief;
  const std::vector<Region> &regions;
};

} // namespace

void DeflectionCheck::restart(const Vector &solution) {
  start = solution;
  probed.reset();
  forget();
}

double DeflectionCheck::move_to(const Vector &solution) const {
  Vector move = solution;
  move -= start;
  return move.l2_norm();
}

bool DeflectionCheck::is_due(const Vector &solution, const Instant &instant) const {
  const double move = move_to(solution);
  const bool ends_its_stage = instant.share == 1 || instant.tightening == 1.0;
  return move > 0 &&
         (ends_its_stage || measured_effect > remote_effect || move > 2 * measured_move);
}

DeflectionCheck::Effect DeflectionCheck::measure(Problem &problem, const Solid &solid,
                                                 const AppliedLoads &loads,
                                                 const InertiaRelief *relief,
                                                 const std::vector<Region> &regions) try {
  const Activity activity("checking the deflection");
  const Estimate estimate(problem, solid, loads, relief, regions);
  const Vector unbalanced = estimate.unbalanced_at(problem.solution());
  Effect effect = estimate.effect_of(unbalanced);
  if (effect.counts() && !solid.theory().yields) { // which depends on the sign
    const Effect better = estimate.effect_of(estimate.unbalanced_at(estimate.drawn_in(unbalanced)));
    effect = std::ranges::min(effect, better, {}, &Effect::greatest);
  }
  measured_move = std::max(measured_move, move_to(problem.solution()));
  measured_effect = effect.greatest();
  return effect;
} catch (const SingularMatrix &) { // a part is loose, or slides freely: its place shows nothing
  return {};
}

/// While the solution only grows, so does the softening.
bool DeflectionCheck::may_buckle(Problem &problem, const Solid &solid, const AppliedLoads &loads,
                                 const InertiaRelief *relief,
                                 const std::vector<Region> &regions) try {
  const Vector &solution = problem.solution();
  if (solution.linfty_norm() == 0)
    return false;
  if (probed) {
    const double growth = solution.l2_norm() / probed->l2_norm();
    const bool is_alike = solution * *probed > same_shape * growth * probed->norm_sqr();
    if (is_alike && growth < longest_growth && growth * softening < suspect_softening / 2)
      return false;
  }
  const Activity activity("checking the stability");
  softening = Estimate(problem, solid, loads, relief, regions).softening();
  probed = solution;
  return softening > suspect_softening;
} catch (const SingularMatrix &) {
  return false;
}

} // namespace asperity::driver
