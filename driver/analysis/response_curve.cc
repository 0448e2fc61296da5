// Each mode answers a force F by (omega^2 (1 + 2 i zeta) - Omega^2) q = F. Around a mode with a
// backbone, omega and zeta depend on |q|, so there the curve is followed along |q|, which gives
//
//     Omega^2 = omega^2 -+ sqrt((F / |q|)^2 - (2 zeta omega^2)^2)
//
// below and above the peak, and any overhang. All other modes count as linear there. Such stretches
// meet midway between those modes.
#include "analysis/response_curve.h"

#include <algorithm>
#include <numbers>

namespace asperity::driver {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// Neighbouring points differ by less than these: a share of the range, a share of the amplitude,
/// and degrees.
constexpr double frequency_spacing = 1.0 / 200, amplitude_spacing = 0.04, phase_spacing = 3;
constexpr int most_divisions = 24, edge_bisections = 100;

/// A free structure's answer grows without bound towards 0, so the curve starts at this share of
/// its highest frequency.
constexpr double least_frequency_share = 1e-3;

double square_of(double frequency) { return std::pow(2 * pi * frequency, 2); }

/// With the part of any mode that is not to be taken as linear.
ResponsePoint point_at(const ModalModel &model, double force, double square,
                       const Resonance *left_out = nullptr, Complex sum = {}) {
  const Complex stiffening(1, 2 * model.material_damping);
  for (const Resonance &resonance : model.resonances)
    if (const Resonance::Level &mode = resonance.at_rest;
        &resonance != left_out && mode.driven != 0)
      sum += force * mode.driven * mode.measured / (mode.square * stiffening - square);
  return {force, std::copysign(std::sqrt(std::abs(square)), square) / (2 * pi), std::abs(sum),
          std::abs(force * model.base_share - square * sum), std::arg(sum) * 180 / pi};
}

/// `way` runs from -1, far below the peak, over 0 to 1.
ResponsePoint point_around(const ModalModel &model, const Resonance &resonance, double force,
                           double peak, double way) {
  const Resonance::Level level = resonance.at(peak * (1 - way * way));
  const double whole = force * std::abs(level.driven) / level.q;
  const double loss = 2 * resonance.damping(level) * level.square;
  const double detuning =
      way == 0 ? 0 : std::copysign(std::sqrt(std::max(whole * whole - loss * loss, 0.0)), way);
  return point_at(model, force, level.square + detuning, &resonance,
                  force * level.driven * level.measured / Complex(-detuning, loss));
}

/// A stretch of a curve along a parameter.
class Sampler {
public:
  Sampler(std::function<ResponsePoint(double)> curve, double spacing)
      : curve(std::move(curve)), spacing(spacing) {}

  /// Appends the points after the first parameter, up to the second.
  void add(double from, double to, std::vector<ResponsePoint> &points, int divisions = 0) const {
    const ResponsePoint first = curve(from);
    const ResponsePoint last = curve(to);
    const bool is_fine =
        std::abs(last.frequency - first.frequency) <= spacing &&
        std::abs(last.amplitude - first.amplitude) <= amplitude_spacing * last.amplitude &&
        std::abs(std::remainder(last.phase - first.phase, 360)) <= phase_spacing;
    if (is_fine || divisions == most_divisions) {
      points.push_back(last);
      return;
    }
    add(from, (from + to) / 2, points, divisions + 1);
    add((from + to) / 2, to, points, divisions + 1);
  }

  /// Through parameters that rise.
  void add_all(const std::vector<double> &stops, std::vector<ResponsePoint> &points) const {
    points.push_back(curve(stops.front()));
    for (std::size_t k = 1; k < stops.size(); ++k)
      add(stops[k - 1], stops[k], points);
  }

  /// Between a parameter on one side of a frequency and one on the other.
  double crossing(double frequency, double from, double to) const {
    const bool starts_below = curve(from).frequency < frequency;
    for (int k = 0; k < edge_bisections; ++k) {
      const double middle = (from + to) / 2;
      ((curve(middle).frequency < frequency) == starts_below ? from : to) = middle;
    }
    return from;
  }

  const std::function<ResponsePoint(double)> curve;

private:
  double spacing;
};

struct Band {
  double lowest, highest;
  double spacing() const { return frequency_spacing * (highest - lowest); }
};

std::vector<ResponsePoint> linear_curve(const ModalModel &model, double force, const Band &range) {
  std::vector<double> stops = {range.lowest, range.highest};
  for (const Resonance &resonance : model.resonances)
    if (const double own = std::sqrt(resonance.at_rest.square) / (2 * pi);
        own > range.lowest && own < range.highest)
      stops.push_back(own);
  std::ranges::sort(stops);
  std::vector<ResponsePoint> points;
  Sampler([&](double frequency) { return point_at(model, force, square_of(frequency)); },
          range.spacing())
      .add_all(stops, points);
  return points;
}

/// Where a curve passes in or out of a range, in its parameter. Its flanks pass each frequency near
/// -1 or 1 if the damping is small, so the search crowds there.
std::vector<double> crossings_of(const Sampler &sampler, double frequency) {
  constexpr int even_parts = 256, crowding = 40;
  std::vector<double> ways;
  for (int k = 1 - even_parts; k < even_parts; ++k)
    ways.push_back(double(k) / even_parts);
  for (int k = 1; k <= crowding; ++k)
    ways.insert(ways.end(),
                {std::ldexp(1.0 / even_parts, -k) - 1, 1 - std::ldexp(1.0 / even_parts, -k)});
  std::ranges::sort(ways);
  std::vector<double> found;
  for (std::size_t k = 1; k < ways.size(); ++k)
    if ((sampler.curve(ways[k - 1]).frequency < frequency) !=
        (sampler.curve(ways[k]).frequency < frequency))
      found.push_back(sampler.crossing(frequency, ways[k - 1], ways[k]));
  return found;
}

/// The mode's own `stretch` lies within the range, but an overhang may reach beyond it.
void add_stretch(const ModalModel &model, const Resonance &resonance, double force,
                 const Band &stretch, const Band &range, std::vector<ResponsePoint> &points) {
  const double peak = resonance.peak_under(force).value();
  const Sampler sampler(
      [&](double way) { return point_around(model, resonance, force, peak, way); },
      range.spacing());
  const std::vector<double> starts = crossings_of(sampler, stretch.lowest);
  const std::vector<double> ends = crossings_of(sampler, stretch.highest);
  if (starts.empty() || ends.empty())
    return;
  std::vector<double> stops = {starts.front(), ends.back(), 0};
  for (const double frequency : {range.lowest, range.highest})
    std::ranges::copy(crossings_of(sampler, frequency), std::back_inserter(stops));
  for (const Resonance &other : model.resonances)
    if (&other != &resonance)
      std::ranges::copy(crossings_of(sampler, std::sqrt(other.at_rest.square) / (2 * pi)),
                        std::back_inserter(stops));
  std::erase_if(stops, [&](double way) { return way < starts.front() || way > ends.back(); });
  std::ranges::sort(stops);
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());

  bool was_inside = false;
  for (std::size_t k = 1; k < stops.size(); ++k) {
    const double middle = sampler.curve((stops[k - 1] + stops[k]) / 2).frequency;
    const bool is_inside = middle >= range.lowest && middle <= range.highest;
    if (is_inside && !was_inside)
      points.push_back(sampler.curve(stops[k - 1]));
    if (is_inside)
      sampler.add(stops[k - 1], stops[k], points);
    was_inside = is_inside;
  }
}

} // namespace

std::vector<ResponsePoint> response_curve(const ModalModel &model, double force, double lowest,
                                          double highest) {
  const Band range{lowest > 0 ? lowest : least_frequency_share * highest, highest};
  std::vector<const Resonance *> nonlinear;
  for (const Resonance &resonance : model.resonances)
    if (!resonance.levels().empty())
      nonlinear.push_back(&resonance);
  if (nonlinear.empty())
    return linear_curve(model, force, range);

  const auto seam_before = [&](std::size_t k) {
    if (k == 0 || k == nonlinear.size())
      return k == 0 ? range.lowest : range.highest;
    const double square =
        std::sqrt(nonlinear[k - 1]->at_rest.square * nonlinear[k]->at_rest.square);
    return std::clamp(std::sqrt(square) / (2 * pi), range.lowest, range.highest);
  };
  std::vector<ResponsePoint> points;
  for (std::size_t k = 0; k < nonlinear.size(); ++k)
    if (seam_before(k) < seam_before(k + 1))
      add_stretch(model, *nonlinear[k], force, {seam_before(k), seam_before(k + 1)}, range, points);
  for (ResponsePoint &point : points) // the round-off of the crossings
    point.frequency = std::clamp(point.frequency, range.lowest, range.highest);
  return points;
}

ResponsePeak response_peak(const ModalModel &model, std::size_t mode, double force) {
  const Resonance &resonance = model.resonances[mode];
  const double peak = resonance.peak_under(force).value();
  return {mode, point_around(model, resonance, force, peak, 0),
          resonance.damping(resonance.at(peak))};
}

} // namespace asperity::driver
