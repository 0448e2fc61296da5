// The amplitudes are powers of 2 times that at which a joint would slip, so a run with other forces
// meets the same ones. They go up until the greatest force has its peak and down to below the
// least's, and are halved in their ratio where the frequency falls steeply near a peak, and
// where slip sets in at once.
#include "analysis/ladder.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace asperity::driver {
namespace {

/// The ladder starts no higher than this rung, and ends no lower than that. Below it, damping and
/// shift are taken in proportion to the amplitude.
constexpr double highest_first_rung = -2, lowest_rung = -13;

/// It may go up to this one, however far that moves the model.
constexpr double rung_of_gross_slip = 5;

/// It reaches down to this share of the least peak.
constexpr double lowest_share_of_a_peak = 0.5;

/// Two rungs near a peak may differ by this share of the frequency's square, unless they are this
/// close.
constexpr double steepest_fall = 0.08, closest_rungs = 0.25;

/// Where a damping of more than the first sets in at once, the rungs come as close as the second.
constexpr double noticed_damping = 0.002, closest_at_an_onset = 1.0 / 32;

constexpr double whole_joint = 0.99;

/// In gross slip the force that a peak needs has a limit. It is near once a doubling adds this
/// share.
constexpr double saturated_growth = 1.05;

} // namespace

void Ladder::add(double rung, const RunBackbone &run) {
  const BackbonePoint point = run(slipping * std::exp2(rung));
  const double along_mode = point.participations.at(2);
  const double sense = std::copysign(1, along_mode);
  Rung &own = rungs[rung] = {point.amplitude / std::abs(along_mode)};
  for (std::size_t j = 0; j < point.sliding.size(); ++j)
    if (point.sliding[j] > whole_joint)
      own.sliding_joint = j;
  resonance.add({own.q, std::pow(2 * std::numbers::pi * point.frequency, 2), point.damping_ratio,
                 sense * point.participations[0], sense * point.participations[1]});
}

bool Ladder::has_saturated() const {
  const std::vector<Resonance::Level> &levels = resonance.levels();
  return levels.size() > 1 && rungs.rbegin()->second.sliding_joint &&
         resonance.force_for(levels.back()) <
             saturated_growth * resonance.force_for(levels[levels.size() - 2]);
}

void Ladder::refine_around(double force, const RunBackbone &run) {
  while (const std::optional<double> peak = resonance.peak_under(force)) {
    const auto above =
        std::ranges::find_if(rungs, [&](const auto &rung) { return rung.second.q >= *peak; });
    if (above == rungs.begin() || above == rungs.end())
      return;
    const auto below = std::prev(above);
    const double fall =
        std::abs(resonance.at(above->second.q).square / resonance.at(below->second.q).square - 1);
    if (fall <= steepest_fall || above->first - below->first <= closest_rungs)
      return;
    add((below->first + above->first) / 2, run);
  }
}

void Ladder::refine_onset(const RunBackbone &run) {
  auto below = rungs.begin();
  for (std::size_t k = 0; k + 1 < rungs.size();) {
    const double next = std::next(below)->first;
    if (resonance.sets_in_after(k) && next - below->first > closest_at_an_onset &&
        resonance.levels()[k + 1].joints_damping > noticed_damping) {
      add((below->first + next) / 2, run);
    } else {
      ++k;
      ++below;
    }
  }
}

void Ladder::cover(const std::vector<double> &forces, double guess, const RunBackbone &run) {
  const auto [least, most] = std::ranges::minmax(forces);
  add(std::clamp(std::round(std::log2(std::min(guess, greatest) / slipping)), lowest_rung,
                 highest_first_rung),
      run);
  const double highest_rung = std::max(std::log2(greatest / slipping), rung_of_gross_slip);
  while (!resonance.peak_under(most) && !has_saturated() && rungs.rbegin()->first < highest_rung)
    add(rungs.rbegin()->first + 1, run);
  while (resonance.peak_under(least) && rungs.begin()->first > lowest_rung &&
         rungs.begin()->second.q > lowest_share_of_a_peak * *resonance.peak_under(least))
    add(rungs.begin()->first - 1, run);
  for (const double force : forces)
    refine_around(force, run);
  refine_onset(run);
}

std::optional<std::size_t> Ladder::sliding_joint(double q) const {
  std::optional<std::size_t> found;
  for (const auto &[place, rung] : rungs)
    if (rung.q <= q)
      found = rung.sliding_joint;
  return found;
}

} // namespace asperity::driver
