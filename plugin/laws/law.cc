#include "base/fail.h"

#include <asperity/plugin/law.h>

#include <algorithm>

namespace asperity {

LawState ContactLaw::project(const Vector3 &jump, const Vector3 &traction, double compliance,
                             const LawPoint &point) const {
  // Newton's method, with bisection where it leaves the bracket or stops gaining.
  const double target = jump[2] + compliance * traction[2];
  double below = -HUGE_VAL, above = HUGE_VAL, closure = jump[2], last_step = HUGE_VAL;
  for (int iteration = 0; iteration < 300; ++iteration) {
    Response response = evaluate({jump[0], jump[1], closure}, point);
    const double yield = compliance * response.traction[2];
    const double excess = closure + yield - target;
    if (!std::isfinite(excess))
      break;
    (excess > 0 ? above : below) = closure;
    const double step = excess / (1 + compliance * std::max(response.tangent[2][2], 0.0));
    if (std::min(std::abs(step), above - below) <= 4e-16 * std::abs(closure) ||
        std::abs(excess) <= 4e-16 * std::abs(target))
      return {{jump[0], jump[1], closure}, std::move(response)};
    const bool trusted = closure - step > below && closure - step < above &&
                         std::abs(step) < 0.9 * std::abs(last_step);
    last_step = trusted || std::isinf(above - below) ? step : closure - (below + above) / 2;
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
