// Meets any load by a series of problems at a given approach: Newton's method on the load's
// defect, kept inside a bracket by bisection.
#include "solvers/approach_search.h"

#include <fmt/format.h>

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr int most_steps = 200;

/// With no better guess the search starts this far down, as a share of the range of heights.
constexpr double first_approach = 0.01;

/// One step may multiply the approach by this. Far steps overshoot into large, costly contact sets.
constexpr double most_growth = 3;

/// A slope below this is round-off, and gives only the direction of the step.
constexpr double least_slope = 1e-14;

/// Relative sizes at which the defect, the bracket and a tolerance are round-off.
constexpr double least_defect = 2e-15, least_bracket = 1e-13, least_tolerance = 1e-14;

} // namespace

void search_approach(const Problem &problem,
                     const std::function<void(const Problem &, State &)> &solve, State &state) {
  Problem inner = problem;
  inner.slope = 0;
  if (problem.slope > 0)
    inner.target = state.approach > 0 ? state.approach : std::min(problem.target, first_approach);
  else if (problem.slope < 0)
    inner.target = std::max(problem.target, state.approach);

  RootRange bracket{0, infinity};
  for (int iteration = 0; iteration < most_steps; ++iteration) {
    solve(inner, state);
    const double approach = inner.target;
    const double force = state.force();
    const double defect = problem.defect(approach, force);
    const double slope = problem.load_rate(state.tangent);
    const double step = slope > least_slope ? defect / slope : std::copysign(infinity, defect);
    if (defect > 0)
      bracket.below = approach;
    else
      bracket.above = approach;

    const double round_off = least_defect * (problem.force_controlled() ? force : approach);
    const bool exact = std::abs(defect) <= round_off || bracket.width() <= least_bracket * approach;
    const bool accurate = std::abs(step) * std::max(state.tangent * approach, force) <=
                          problem.tolerance * force * approach;
    if (exact || accurate)
      return;

    inner.target = bracket.confine(std::min(approach + step, most_growth * approach));
    // A small slope magnifies the error of the force into that of the approach.
    if (problem.slope < 0)
      inner.tolerance = std::max(problem.tolerance * std::min(slope, 1.0), least_tolerance);
  }
  throw ConvergenceError(
      fmt::format("The search for the approach did not converge in {} steps. Loosen the "
                  "micro problem's tolerance, or stay further from full contact.",
                  most_steps));
}

} // namespace asperity::bem
