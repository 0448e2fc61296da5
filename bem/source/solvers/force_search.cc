// Near full contact the closure hardly moves with the force, so a problem at a given closure is
// nearly singular, and one at a given force is not. The logarithm of the way left to full contact
// falls almost evenly with the force, so Newton's method on it needs few steps.
#include "solvers/force_search.h"

#include <fmt/format.h>

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr int most_force_steps = 100;

/// Without a start, the approach is first taken as this many times the closure.
constexpr double first_approach_in_closures = 6;

/// One step may multiply the force by this.
constexpr double most_force_growth = 4;

/// A start with less room than this may be in full contact, under any force.
constexpr double least_start_room = 1e-6;

/// However great the round-off, the way left must be met to this share.
constexpr double way_left_error = 0.01;

/// Far from the root a solve's tolerance is this share of the step that led to it.
constexpr double tolerance_per_step = 1e-3;

/// Relative sizes at which the defect and a tolerance are round-off.
constexpr double defect_round_off = 2e-15, tolerance_round_off = 1e-14;

/// The slope of the closure over the force.
double closure_rate(const Problem &problem, double tangent) {
  return problem.load_rate(tangent) / tangent;
}

double newton_step(const Problem &problem, double limit, const State &state, double tangent) {
  const double wanted = limit - problem.target;
  const double left = wanted + problem.defect(state.approach, state.force());
  const double rate = closure_rate(problem, tangent);
  if (!(left > 0 && rate > 0))
    return -infinity;
  return left / rate * std::log(left / wanted);
}

} // namespace

void search_force(const Problem &problem, double limit,
                  const std::function<void(const Problem &, State &)> &solve, State &state) {
  Problem inner = problem;
  inner.slope = infinity;
  inner.target = (first_approach_in_closures - 1) * problem.target / -problem.slope;
  double step = inner.target;
  double tangent = state.tangent;
  const double from_start = tangent > 0 ? newton_step(problem, limit, state, tangent) : -infinity;
  if (from_start > -most_force_growth * state.force() &&
      problem.load_rate(tangent) > least_start_room) {
    step = std::clamp(from_start, -state.force() / 2, state.force());
    inner.target = state.force() + step;
  } else {
    state = {.iterations = state.iterations};
    tangent = 0;
  }

  RootRange bracket{0, infinity};
  for (int iteration = 0; iteration < most_force_steps; ++iteration) {
    // The closure is a small difference, which magnifies a solve's error.
    const double room = tangent > 0 ? problem.load_rate(tangent) : 1;
    const double finest = std::max(problem.tolerance * room, tolerance_round_off);
    const double share = std::abs(step) / inner.target;
    const double way_left = (limit - problem.target) / (limit - problem.slope * inner.target);
    inner.tolerance =
        std::max(finest, tolerance_per_step * std::min(share * share, 1.0) * way_left);
    solve(inner, state);

    const double force = state.force();
    const double defect = problem.defect(state.approach, force);
    tangent = state.tangent;
    step = newton_step(problem, limit, state, tangent);
    const bool is_finest = inner.tolerance == finest;
    const double noise = std::min(std::max(finest, defect_round_off) * state.approach,
                                  way_left_error * (limit - problem.target));
    const bool is_met = std::min(std::abs(step), bracket.width()) <= problem.tolerance * force ||
                        std::abs(defect) <= noise;
    if (is_met && is_finest)
      return;
    const bool is_in_doubt = is_met || std::abs(defect) <= inner.tolerance * state.approach;
    if (is_in_doubt && !is_finest) {
      inner.target = force + (std::abs(step) < force / most_force_growth ? step : 0);
      step = 0;
      continue;
    }
    (defect > 0 ? bracket.below : bracket.above) = force;
    inner.target = bracket.confine(
        std::clamp(force + step, force / most_force_growth, most_force_growth * force));
    step = inner.target - force;
  }
  throw ConvergenceError(
      fmt::format("The search for the force did not converge in {} steps. Loosen the micro "
                  "problem's tolerance, or stay further from full contact.",
                  most_force_steps));
}

} // namespace asperity::bem
