#include "base/fail.h"

#include <asperity/plugin/law.h>

#include <algorithm>

namespace asperity {

namespace {

/// Bisection alone would reach round-off in fewer steps.
constexpr int most_projection_steps = 300;

constexpr double round_off = 4e-16;

/// Newton's step is trusted while it is below this share of the last.
constexpr double gaining = 0.9;

} // namespace

// Newton's method on closure + compliance * pressure - target, which rises with the closure. It
// bisects where a step would leave the bracket or stops gaining.
LawState ContactLaw::project(const Vector3 &jump, const Vector3 &traction, double compliance,
                             const LawPoint &point) const {
  const double target = jump[2] + compliance * traction[2];
  double closure = jump[2];
  double below = -HUGE_VAL;
  double above = HUGE_VAL;
  double last_step = HUGE_VAL;
  for (int iteration = 0; iteration < most_projection_steps; ++iteration) {
    Response response = evaluate({jump[0], jump[1], closure}, point);
    const double excess = closure + compliance * response.traction[2] - target;
    if (!std::isfinite(excess))
      break;
    if (excess > 0)
      above = closure;
    else
      below = closure;

    const double step = excess / (1 + compliance * std::max(response.tangent[2][2], 0.0));
    const bool cannot_move =
        std::min(std::abs(step), above - below) <= round_off * std::abs(closure);
    if (cannot_move || std::abs(excess) <= round_off * std::abs(target))
      return {{jump[0], jump[1], closure}, std::move(response)};

    const bool stays_inside = closure - step > below && closure - step < above;
    const bool is_trusted = stays_inside && std::abs(step) < gaining * std::abs(last_step);
    const bool has_bracket = !std::isinf(above - below);
    last_step = is_trusted || !has_bracket ? step : closure - (below + above) / 2;
    closure -= last_step;
  }
  throw ConvergenceError("A point could not be projected onto its law. Check that the pressure is "
                         "finite and never falls as the closure grows, or use the plain update.");
}

double ContactLaw::closure_limit(const LawPoint & /*point*/) const { return HUGE_VAL; }

double tangent_error(const ContactLaw &law, const Vector3 &jump, double step,
                     const PointHistory &history, const PointContext &context) {
  require_positive(step, "The step of the tangent check");
  std::any cache;
  const LawPoint point{history, context, cache};
  const Matrix3 tangent = law.evaluate(jump, point).tangent;
  double error = 0, largest = 0;
  for (std::size_t j = 0; j < 3; ++j) {
    Vector3 ahead = jump, behind = jump;
    ahead[j] += step;
    behind[j] -= step;
    const Vector3 high = law.evaluate(ahead, point).traction;
    const Vector3 low = law.evaluate(behind, point).traction;
    for (std::size_t i = 0; i < 3; ++i) {
      const double slope = (high[i] - low[i]) / (2 * step);
      if (!std::isfinite(slope - tangent[i][j]))
        return HUGE_VAL;
      error = std::max(error, std::abs(slope - tangent[i][j]));
      largest = std::max({largest, std::abs(slope), std::abs(tangent[i][j])});
    }
  }
  return largest > 0 ? error / largest : 0;
}

} // namespace asperity
