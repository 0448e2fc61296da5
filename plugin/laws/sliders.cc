// Spring k carries the normal force K_k (g - g_k). Its slider has the shear stiffness (G / E) K_k,
// and slips when its stretch would pass mu (E / G) (g - g_k): a return mapping on a circle.
#include "plugin/laws/sliders.h"

#include <cmath>

namespace asperity::laws {
namespace {

/// A slider at rest on its limit counts as stuck, which is right for a reversal.
constexpr double on_the_limit = 1e-9;

/// Every slip gives a state of the law, so a rough projection costs only the host's iterations. It
/// stops after gaining this factor, or at round-off.
constexpr double projection_gain = 1e-6;
constexpr double projection_round_off = 1e-14;
constexpr int most_evaluations = 200;

/// A step is halved while the slope at its end is uphill by this share of that at its start.
constexpr double tolerated_overshoot = 0.1;

/// In gross slip the true tangent is singular along the slip, so it gets this share of the stuck
/// one.
constexpr double tangent_floor = 1e-9;

double length_of(const Slip &slip) { return std::hypot(slip[0], slip[1]); }
double along(const Slip &a, const Slip &b) { return a[0] * b[0] + a[1] * b[1]; }

} // namespace

Sliders::Sliders(std::vector<Spring> closed, std::span<const double> stretches, double closure,
                 double pressure, double mu, double ratio)
    : springs(std::move(closed)), stretches(stretches), closure(closure), mu(mu), ratio(ratio) {
  for (const Spring &spring : springs) {
    carried += spring.stiffness * (closure - spring.start);
    slope += spring.stiffness;
  }
  if (pressure > 0 && carried > 0)
    fit = pressure / carried;
  else
    springs.clear();
}

Sliders::Slider Sliders::slider(std::size_t k, const Slip &slip) const {
  const Slip committed = SliderState::read(stretches, k).stretch;
  Slider found{ratio * springs[k].stiffness, closure - springs[k].start};
  found.limit = mu / ratio * fit * found.overlap;
  found.stretch = {slip[0] + committed[0], slip[1] + committed[1]};
  found.length = std::sqrt(along(found.stretch, found.stretch));
  found.kept = found.length > found.limit ? found.limit / found.length : 1;
  found.slips = found.length > found.limit * (1 + on_the_limit);
  return found;
}

void Sliders::add_shear(const Slider &slider, Vector3 &traction, Matrix3 &tangent) {
  const double secant = slider.stiffness * slider.kept;
  // One that slips has no stiffness along its stretch.
  const double lost = slider.slips ? secant / (slider.length * slider.length) : 0;
  for (std::size_t i = 0; i < 2; ++i) {
    traction[i] += secant * slider.stretch[i];
    for (std::size_t j = 0; j < 2; ++j)
      tangent[i][j] += (i == j ? secant : 0) - lost * slider.stretch[i] * slider.stretch[j];
  }
}

Sliders::Linearised Sliders::linearise(const Slip &slip, const Slip &target,
                                       double compliance) const {
  Vector3 shear{};
  Matrix3 tangent{};
  for (std::size_t k = 0; k < springs.size(); ++k)
    add_shear(slider(k, slip), shear, tangent);
  const double x = slip[0] + compliance * shear[0] - target[0];
  const double y = slip[1] + compliance * shear[1] - target[1];

  // The matrix is 1 plus something semi-definite; the bounds keep round-off from denying that.
  const double xx = 1 + compliance * std::max(tangent[0][0], 0.0);
  const double xy = compliance * tangent[0][1];
  const double yy = 1 + compliance * std::max(tangent[1][1], 0.0);
  const double determinant = std::max(xx * yy - xy * xy, xx + yy - 1);
  return {{x, y}, {(xy * y - yy * x) / determinant, (xy * x - xx * y) / determinant}};
}

// The excess is the gradient of a convex function of the slip, so Newton's method converges once
// its steps are halved where they pass far beyond the least value along their line.
Slip Sliders::project(Slip slip, const Slip &target, double compliance) const {
  Linearised here = linearise(slip, target, compliance);
  const double goal =
      std::max(projection_gain * length_of(here.excess), projection_round_off * length_of(target));
  int evaluations = 0;
  while (evaluations < most_evaluations && length_of(here.excess) > goal) {
    const Slip from = slip;
    const Slip step = here.step;
    const double tolerated_slope = -tolerated_overshoot * along(here.excess, step);
    double share = 1;
    do {
      slip = {from[0] + share * step[0], from[1] + share * step[1]};
      here = linearise(slip, target, compliance);
      share /= 2;
      ++evaluations;
    } while (evaluations < most_evaluations && along(here.excess, step) > tolerated_slope);
    if (slip == from)
      break;
  }
  return slip;
}

void Sliders::add_to(Response &response, const Slip &slip) const {
  PointHistory trial = std::move(response.history).value_or(PointHistory());
  trial.values.clear();
  trial.values.reserve(SliderState::stride * springs.size());
  // `carried` times the derivative of `fit` by each component of the jump.
  Vector3 fit_rate = response.tangent[2];
  fit_rate[2] -= fit * slope;

  for (std::size_t k = 0; k < springs.size(); ++k) {
    const Slider one = slider(k, slip);
    add_shear(one, response.traction, response.tangent);
    SliderState{one.limit, {one.kept * one.stretch[0], one.kept * one.stretch[1]}}.append_to(
        trial.values);
    trial.dissipation += one.stiffness * one.limit * one.length * (1 - one.kept);
    if (!one.slips)
      continue;

    // Its shear follows its limit, and so the pressure. That makes the tangent unsymmetric.
    response.slipping += springs[k].stiffness * one.overlap / carried;
    for (std::size_t j = 0; j < 3; ++j) {
      const double through_overlap = j == 2 ? fit : 0;
      const double limit_rate =
          mu / ratio * (one.overlap * fit_rate[j] / carried + through_overlap);
      for (std::size_t i = 0; i < 2; ++i)
        response.tangent[i][j] += one.stiffness * one.stretch[i] / one.length * limit_rate;
    }
  }

  if (!springs.empty())
    for (std::size_t i = 0; i < 2; ++i)
      response.tangent[i][i] += tangent_floor * ratio * slope;
  response.history = std::move(trial);
}

} // namespace asperity::laws
