#include "plugin/laws/springs.h"

#include <algorithm>
#include <cmath>
#include <mutex>

namespace asperity::laws {

ElasticCurve springs_of(const bem::Table &table, const bem::ContactSolver &solver) {
  const bool limited = std::isfinite(solver.closure_limit()) && solver.closure_limit() > 0;
  const double depth = table.at(0).mean_gap;
  return {[table](double closure) { return table.at(closure).pressure; },
          limited     ? solver.closure_limit()
          : depth > 0 ? depth
                      : solver.surface().grid().dx,
          limited, solver};
}

/// Rungs 1 % apart, in the closure or in its ratio to the way that is left.
double SpringLadder::rung(std::size_t k) const {
  const double x = k == 0 ? 0 : 1e-3 * std::pow(1.01, double(k - 1));
  if (!curve.limited)
    return curve.scale * x;
  constexpr double last = 1e6; // then on, past full contact
  return curve.scale * (x < last ? x / (1 + x) : 1 + (x / last - 2) / last);
}

std::vector<Spring> SpringLadder::closed_at(double closure) const {
  const auto closed = [&] {
    return std::vector(springs.begin(),
                       std::partition_point(springs.begin(), springs.end(),
                                            [&](const Spring &s) { return s.start < closure; }));
  };
  if (const std::shared_lock reading(mutex); rung(springs.size()) >= closure)
    return closed();
  const std::lock_guard writing(mutex);
  while (rung(springs.size()) < closure) {
    const double start = rung(springs.size()), end = rung(springs.size() + 1);
    const double chord = (curve.pressure(end) - curve.pressure(start)) / (end - start);
    springs.push_back({start, std::max(chord - slope, 0.0)});
    slope += springs.back().stiffness;
  }
  return closed();
}

std::vector<Spring> own_springs(const bem::ContactSolver &solver,
                                std::span<const bem::HeightLoss> losses, double pressure,
                                std::size_t &solves) {
  // Tangents at falling pressures bound the curve from below; a spring starts where two cross.
  constexpr int samples = 24;
  std::vector<Spring> springs;
  bem::Solution upper = solver.solve({bem::Control::pressure, pressure, 0, 0, losses});
  for (int k = samples - 1; k > 0; --k) {
    const double share = double(k) / samples;
    bem::Solution lower =
        solver.solve({bem::Control::pressure, pressure * share * share, 0, 0, losses}, &upper);
    const double added = upper.stiffness - lower.stiffness;
    const double excess =
        upper.pressure - lower.pressure - lower.stiffness * (upper.closure - lower.closure);
    if (std::isfinite(added) && added > 1e-6 * lower.stiffness)
      springs.push_back(
          {std::clamp(upper.closure - excess / added, lower.closure, upper.closure), added});
    upper = std::move(lower);
  }
  solves += samples;
  springs.push_back({upper.closure - upper.pressure / upper.stiffness, upper.stiffness});
  std::reverse(springs.begin(), springs.end());
  return springs;
}

} // namespace asperity::laws
