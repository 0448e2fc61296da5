// The solution is put into the equations of a large deflection, and what that leaves out of balance
// is solved for once, roughly, with the factor that is there. That costs about one of Newton's
// iterations.
#include "analysis/deflection_check.h"

#include "base/progress.h"
#include "physics/applied_loads.h"
#include "physics/inertia_relief.h"
#include "physics/solid.h"

namespace asperity::driver {
namespace {

/// The effect grows at most with the square of the move. So while it is below this, it is measured
/// again only once the move has doubled, and at the end of the stage.
constexpr double remote_effect = 0.002;

constexpr double estimate_reduction = 0.03;

/// Forces below this many times the residual's round-off are none.
constexpr double least_force_in_round_offs = 1e6;

double greatest_at_a_node(const Field &field, const Vector &vector) {
  double greatest = 0;
  for (std::size_t node = field.first_node; field.owns(node); ++node)
    greatest = std::max(greatest, norm(field.value_at(node, vector)));
  return field.ranks.max(greatest);
}

double greatest_force(const std::vector<Wrench> &totals) {
  double greatest = 0;
  for (const Wrench &total : totals)
    greatest = std::max(greatest, norm(total.force));
  return greatest;
}

} // namespace

void DeflectionCheck::restart(const Vector &solution) {
  start = solution;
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
                                                 const std::vector<Region> &regions) {
  const Activity activity("checking the deflection");
  const Field &field = problem.field;
  const Vector &solution = problem.solution();
  Deflection large(field, regions);
  large.make_large();
  large.follow(solution);
  Vector unbalanced = loads.gain_under(large);
  unbalanced -= solid.forces_of_large_deflection(solution);
  if (relief != nullptr)
    relief->balance(unbalanced);

  Vector change = field.zero;
  try {
    problem.system().solve(unbalanced, problem.restraint(), {0, estimate_reduction}, change);
  } catch (const SingularMatrix &) { // a part is loose, or slides freely: its place shows nothing
    return {};
  }
  Vector residual = problem.system().multiply(change);
  residual -= unbalanced;
  if (relief != nullptr)
    change += relief->way_to_mean_axes(change);

  const Equilibrium &found = problem.equilibrium();
  const double force = std::max({greatest_force(problem.boundary_totals(regions.size())),
                                 found.acting, least_force_in_round_offs * found.round_off});
  const Effect effect{greatest_at_a_node(field, change) / greatest_at_a_node(field, solution),
                      greatest_force(problem.reaction_totals(residual, regions.size())) / force};
  measured_move = std::max(measured_move, move_to(solution));
  measured_effect = effect.greatest();
  return effect;
}

} // namespace asperity::driver
