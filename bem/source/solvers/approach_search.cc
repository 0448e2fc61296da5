#include "solvers/approach_search.h"

#include <algorithm>

namespace asperity::bem {

void search_approach(const Problem &problem,
                     const std::function<void(const Problem &, State &)> &solve, State &state) {
  Problem inner = problem;
  inner.slope = 0;
  if (problem.slope > 0)
    inner.target = state.approach > 0 ? state.approach : std::min(problem.target, 0.01);
  else if (problem.slope < 0)
    inner.target = std::max(problem.target, state.approach);
  double below = 0, above = infinity;
  for (int iteration = 0; iteration < 200; ++iteration) {
    solve(inner, state);
    const double approach = inner.target, force = state.force();
    const double defect = problem.defect(approach, force);
    const double slope =
        problem.force_controlled() ? state.tangent : 1 + problem.slope * state.tangent;
    const double step = slope > 1e-14 ? defect / slope : std::copysign(infinity, defect);
    const double round_off = 2e-15 * (problem.force_controlled() ? force : approach);
    (defect > 0 ? below : above) = approach;
    if (std::abs(defect) <= round_off || above - below <= 1e-13 * approach ||
        std::abs(step) * std::max(state.tangent * approach, force) <=
            problem.tolerance * force * approach)
      return;
    // Far steps would overshoot into large, costly contact sets.
    const double next = std::min(approach + step, 3 * approach);
    inner.target = next > below && next < above ? next : (below + above) / 2;
    // A small slope magnifies the error of the force into that of the approach.
    if (problem.slope < 0)
      inner.tolerance = std::max(problem.tolerance * std::min(slope, 1.0), 1e-14);
  }
  throw ConvergenceError("The search for the approach did not converge in 200 steps. Loosen the "
                         "micro problem's tolerance, or stay further from full contact.");
}

} // namespace asperity::bem
