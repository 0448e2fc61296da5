// Stored histories list their sliders by the rungs of the ladder, so its numbers must stay.
#include "plugin/laws/springs.h"

#include <algorithm>
#include <cmath>
#include <mutex>

namespace asperity::laws {
namespace {

constexpr double rung_ratio = 1.01;

/// The rungs crowd towards the limit until the way left is this small a part, and then go on past
/// it.
constexpr double closest_approach = 1e6;

/// Two rungs within this share of each other count as one, since their chord would be round-off.
constexpr double same_rung = 1e-10;

/// A point's own curve is sampled at this many pressures, evenly in their roots.
constexpr int samples = 24;

/// A gain in stiffness below this share is the solver's noise, and no spring.
constexpr double least_spring = 1e-6;

} // namespace

ElasticCurve springs_of(const bem::Table &table, const bem::Pool &pool) {
  const bem::ContactSolver &solver = pool.solvers().front();
  const bool limited = std::isfinite(pool.closure_limit()) && pool.closure_limit() > 0;
  const double depth = table.at(0).mean_gap;
  const double unlimited_scale = depth > 0 ? depth : solver.surface().grid().dx;
  const double scale = limited ? pool.closure_limit() : unlimited_scale;
  return {[table](double closure) { return table.at(closure).pressure; }, scale, limited, solver};
}

/// Rungs 1 % apart, in the closure or in its ratio to the way that is left.
double SpringLadder::rung(std::size_t k) const {
  const double x = k == 0 ? 0 : (1 / scale_in_first_rungs) * std::pow(rung_ratio, double(k - 1));
  if (!curve.limited)
    return curve.scale * x;
  if (x < closest_approach)
    return curve.scale * (x / (1 + x));
  return curve.scale * (1 + (x / closest_approach - 2) / closest_approach);
}

void SpringLadder::add_spring() const {
  double end = rung(next_rung);
  const auto further = std::ranges::upper_bound(further_rungs, top * (1 + same_rung));
  if (further != further_rungs.end() && *further < end * (1 - same_rung))
    end = *further;
  else
    ++next_rung;
  const double chord = (curve.pressure(end) - curve.pressure(top)) / (end - top);
  springs.push_back({top, std::max(chord - slope, 0.0)});
  slope += springs.back().stiffness;
  top = end;
}

std::vector<Spring> SpringLadder::closed_at(double closure) const {
  const auto closed = [&] {
    return std::vector(springs.begin(),
                       std::partition_point(springs.begin(), springs.end(),
                                            [&](const Spring &s) { return s.start < closure; }));
  };
  {
    const std::shared_lock reading(mutex);
    if (top >= closure)
      return closed();
  }
  const std::lock_guard writing(mutex);
  while (top < closure)
    add_spring();
  return closed();
}

std::vector<Spring> subdivided(const std::vector<Spring> &springs, double end,
                               std::span<const double> further_starts) {
  const auto middle_of = [end](const std::vector<Spring> &all, std::size_t k) {
    return (all[k].start + (k + 1 < all.size() ? all[k + 1].start : end)) / 2;
  };
  std::vector<Spring> found;
  found.reserve(springs.size() + further_starts.size());
  found = springs;
  for (const double start : further_starts)
    found.push_back({start, 0});
  std::ranges::inplace_merge(found, found.begin() + std::ssize(springs), {}, &Spring::start);

  std::size_t above = 1; // the given chord whose middle comes next, or the last
  double slope_below = springs[0].stiffness;
  double total = 0;
  for (std::size_t k = 0; k < found.size(); ++k) {
    const double middle = middle_of(found, k);
    while (above + 1 < springs.size() && middle_of(springs, above) < middle) {
      slope_below += springs[above].stiffness;
      ++above;
    }
    const double from = middle_of(springs, above - 1);
    const double share = std::max(middle - from, 0.0) / (middle_of(springs, above) - from);
    const double slope = slope_below + share * springs[above].stiffness;
    found[k].stiffness = std::max(slope - total, 0.0);
    total += found[k].stiffness;
  }
  return found;
}

std::vector<Spring> own_springs(const bem::ContactSolver &solver,
                                std::span<const bem::HeightLoss> losses, double pressure,
                                std::size_t &solves) {
  // Tangents at falling pressures bound the curve from below; a spring starts where two cross.
  std::vector<Spring> springs;
  bem::Solution upper = solver.solve({bem::Control::pressure, pressure, 0, 0, losses});
  for (int k = samples - 1; k > 0; --k) {
    const double share = double(k) / samples;
    bem::Solution lower =
        solver.solve({bem::Control::pressure, pressure * share * share, 0, 0, losses}, &upper);
    const double added = upper.stiffness - lower.stiffness;
    const double excess =
        upper.pressure - lower.pressure - lower.stiffness * (upper.closure - lower.closure);
    if (std::isfinite(added) && added > least_spring * lower.stiffness)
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
