#include "analysis/resonance.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace asperity::driver {
namespace {

/// A smaller damping ratio is round-off.
constexpr double least_damping = 1e-12;

constexpr int bisections = 200;

/// A damping that grows faster than this power of the amplitude has set in between two levels.
constexpr double steepest_power = 5;

using Levels = std::vector<Resonance::Level>;

/// A cubic in log q whose slopes are the harmonic means of the secants', so that it never
/// overshoots (Fritsch and Butland, 1984). q lies between the levels k and k + 1.
double interpolate(const Levels &levels, std::size_t k, double q,
                   const std::function<double(const Resonance::Level &)> &value) {
  const auto secant = [&](std::size_t from) {
    return (value(levels[from + 1]) - value(levels[from])) /
           std::log(levels[from + 1].q / levels[from].q);
  };
  const auto slope = [&](std::size_t at) {
    if (at == 0 || at + 1 == levels.size())
      return secant(k);
    const double product = secant(at - 1) * secant(at);
    return product > 0 ? 2 * product / (secant(at - 1) + secant(at)) : 0;
  };
  const double width = std::log(levels[k + 1].q / levels[k].q);
  const double s = std::log(q / levels[k].q) / width;
  const double bend = (1 - s) * (slope(k) - secant(k)) - s * (slope(k + 1) - secant(k));
  return std::lerp(value(levels[k]), value(levels[k + 1]), s) + width * s * (1 - s) * bend;
}

} // namespace

void Resonance::add(const Level &level) {
  known.insert(std::ranges::upper_bound(known, level.q, {}, &Level::q), level);
}

bool Resonance::sets_in_after(std::size_t k) const {
  return known[k + 1].joints_damping > std::max(known[k].joints_damping, least_damping) *
                                           std::pow(known[k + 1].q / known[k].q, steepest_power);
}

Resonance::Level Resonance::at(double q) const {
  if (known.empty() || q >= known.back().q) {
    Level level = known.empty() ? at_rest : known.back();
    level.q = q;
    return level;
  }
  if (const Level &first = known.front(); q <= first.q) {
    const double share = q / first.q;
    return {q, std::lerp(at_rest.square, first.square, share), share * first.joints_damping,
            std::lerp(at_rest.driven, first.driven, share),
            std::lerp(at_rest.measured, first.measured, share)};
  }
  const std::size_t k = std::ranges::upper_bound(known, q, {}, &Level::q) - known.begin() - 1;
  const auto of_logarithm = [&](double Level::*member) {
    return std::exp(interpolate(known, k, q, [&](const Level &level) {
      return std::log(std::max(level.*member, member == &Level::square ? 0 : least_damping));
    }));
  };
  const double share = (q - known[k].q) / (known[k + 1].q - known[k].q);
  return {q, of_logarithm(&Level::square),
          sets_in_after(k) ? std::lerp(known[k].joints_damping, known[k + 1].joints_damping, share)
                           : of_logarithm(&Level::joints_damping),

          interpolate(known, k, q, &Level::driven), interpolate(known, k, q, &Level::measured)};
}

double Resonance::force_for(const Level &level) const {
  return 2 * damping(level) * level.square * level.q / std::abs(level.driven);
}

std::optional<double> Resonance::peak_under(double force) const {
  if (known.empty())
    return material_damping > 0 ? std::optional(force / force_for(at(1))) : std::nullopt;
  const auto above =
      std::ranges::find_if(known, [&](const Level &level) { return force_for(level) >= force; });
  if (above == known.end())
    return std::nullopt;
  double low = above == known.begin() ? 0 : std::prev(above)->q;
  double high = above->q;
  for (int k = 0; k < bisections; ++k) {
    const double middle = (low + high) / 2;
    (force_for(at(middle)) >= force ? high : low) = middle;
  }
  return low;
}

} // namespace asperity::driver
