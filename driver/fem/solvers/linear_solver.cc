#include "fem/solvers/linear_solver.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

/// What one of Newton's solves gains, and what a first factor costs in later ones.
constexpr double usual_decades = 3;
constexpr double ordering_and_factor = 2;

} // namespace

LinearSolver::LinearSolver(const Tangent &tangent, const LinearSettings &settings)
    : tangent(tangent), settings(settings) {
  choose();
}

void LinearSolver::choose() {
  current.reset();
  current = std::make_unique<PlannedSolver>(tangent, *settings.log,
                                            choose_method(tangent, settings, history));
  settings.log->note(fmt::format("Linear solver for the {}", settings.name),
                     current->plan.describe());
  const bool wants_direct =
      settings.method == LinearMethod::direct || settings.method == LinearMethod::condensed;
  if (wants_direct && !is_direct())
    settings.log->warn(fmt::format("The factor for the {} does not fit in the free memory, so the "
                                   "linear solver is the iterative one.",
                                   settings.name));
}

LocalVector LinearSolver::solve(const LocalVector &rhs, const Accuracy &accuracy) {
  ++solves;
  while (true) {
    try {
      if (!is_direct_cheaper())
        return current->solve(rhs, accuracy, solves);
      history.multigrid_is_slow = true;
    } catch (const PlannedSolver::Stalled &) {
      history.multigrid_is_slow = true;
    } catch (const std::bad_alloc &) {
      if (current->plan.method == Method::algebraic_multigrid)
        throw;
      history.failed_bytes = current->plan.costs.bytes;
    }
    choose();
  }
}

/// Multigrid's speed on slender cells or rubber shows only once it has run.
bool LinearSolver::is_direct_cheaper() const {
  const SolverPlan &plan = current->plan;
  if (!plan.fallback)
    return false;
  const double left = std::max(settings.expected_solves - solves, double(solves) / 4);
  const double directly =
      ordering_and_factor * plan.fallback->update +
      (plan.fallback->whole - plan.fallback->update) * left / settings.expected_solves;
  return left * usual_decades * current->iterations_per_decade() * plan.costs.iteration > directly;
}

} // namespace asperity::driver
