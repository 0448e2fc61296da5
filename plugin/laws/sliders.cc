// Spring k carries the normal force K_k (g - g_k). Its slider has the shear stiffness (G / E) K_k,
// and slips when its stretch would pass mu (E / G) (g - g_k): a return mapping on a circle.
#include "plugin/laws/sliders.h"
#include "base/geometry/vector3.h"
#include "base/vectorised.h"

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

/// Keeps the inverse of a stretch finite.
constexpr double least_length = 1e-150;

double length_of(const Slip &slip) { return std::hypot(slip[0], slip[1]); }
double along(const Slip &a, const Slip &b) { return a[0] * b[0] + a[1] * b[1]; }

/// One slider after a slip.
struct Slider {
  Slider(const Sliders::Columns &all, std::size_t k, const Slip &slip, double limit_per_overlap)
      : stiffness(all.stiffness[k]), overlap(all.overlap[k]), limit(limit_per_overlap * overlap),
        x(slip[0] + all.stretch_x[k]), y(slip[1] + all.stretch_y[k]),
        length(std::sqrt(x * x + y * y)), inverse(1 / std::max(length, least_length)),
        kept(length > limit ? limit * inverse : 1),
        slips(length > limit * (1 + on_the_limit) ? 1 : 0) {}

  double stiffness, overlap, limit;
  double x, y, length; ///< of its stretch, if it stuck
  double inverse;      ///< of that length
  double kept;         ///< the share of the stretch that the limit allows
  double slips;        ///< 1 or 0
};

/// The shear, and its slopes along the slip.
struct Shear {
  double x, y, xx, xy, yy;
};

ASPERITY_VECTORISED Shear sum_shear(const Sliders::Columns &all, const Slip &slip,
                                    double limit_per_overlap) {
  double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
#pragma omp simd reduction(+ : x, y, xx, xy, yy)
  for (std::size_t k = 0; k < all.stiffness.size(); ++k) {
    const Slider one(all, k, slip, limit_per_overlap);
    const double secant = one.stiffness * one.kept;
    x += secant * one.x;
    y += secant * one.y;
    // One that slips has no stiffness along its stretch.
    const double along_x = one.slips * one.inverse * one.x;
    const double along_y = one.slips * one.inverse * one.y;
    xx += secant * (1 - along_x * along_x);
    xy -= secant * along_x * along_y;
    yy += secant * (1 - along_y * along_y);
  }
  return {x, y, xx, xy, yy};
}

/// Sums over the sliders that slip, each weighted by its stiffness.
struct Slipping {
  double dissipation, overlap;
  Slip direction, direction_times_overlap;
};

/// Also writes each slider's new state.
ASPERITY_VECTORISED Slipping sum_slipping(const Sliders::Columns &all, const Slip &slip,
                                          double limit_per_overlap, double *__restrict states) {
  double dissipation = 0, overlap = 0, x = 0, y = 0, overlap_x = 0, overlap_y = 0;
#pragma omp simd reduction(+ : dissipation, overlap, x, y, overlap_x, overlap_y)
  for (std::size_t k = 0; k < all.stiffness.size(); ++k) {
    const Slider one(all, k, slip, limit_per_overlap);
    states[SliderState::stride * k] = one.limit;
    states[SliderState::stride * k + 1] = one.kept * one.x;
    states[SliderState::stride * k + 2] = one.kept * one.y;
    dissipation += one.stiffness * one.limit * one.length * (1 - one.kept);
    const double weight = one.slips * one.stiffness;
    overlap += weight * one.overlap;
    x += weight * one.inverse * one.x;
    y += weight * one.inverse * one.y;
    overlap_x += weight * one.inverse * one.x * one.overlap;
    overlap_y += weight * one.inverse * one.y * one.overlap;
  }
  return {dissipation, overlap, {x, y}, {overlap_x, overlap_y}};
}

} // namespace

// The limits fall from spring to spring, and reach 0 after the last.
std::vector<double> resampled(std::span<const double> committed, std::span<const Spring> springs,
                              double closure, double limit_per_overlap) {
  std::vector<double> found;
  std::size_t k = 0;
  for (const Spring &spring : springs) {
    SliderState state{limit_per_overlap * std::max(closure - spring.start, 0.0)};
    while (SliderState::read(committed, k + 1).limit > state.limit)
      ++k;
    const SliderState upper = SliderState::read(committed, k);
    const SliderState lower = SliderState::read(committed, k + 1);
    const double share =
        state.limit < upper.limit ? (state.limit - lower.limit) / (upper.limit - lower.limit) : 1;
    for (std::size_t c = 0; c < state.stretch.size(); ++c)
      state.stretch[c] = std::lerp(lower.stretch[c], upper.stretch[c], share);
    state.append_to(found);
  }
  return found;
}

Sliders::Sliders(std::span<const Spring> springs, std::span<const double> stretches, double closure,
                 double pressure, double mu, double ratio)
    : mu(mu), ratio(ratio) {
  for (const Spring &spring : springs) {
    carried += spring.stiffness * (closure - spring.start);
    slope += spring.stiffness;
  }
  if (!(pressure > 0 && carried > 0))
    return;
  fit = pressure / carried;
  for (std::vector<double> *column :
       {&sliders.stiffness, &sliders.overlap, &sliders.stretch_x, &sliders.stretch_y})
    column->resize(springs.size());
  for (std::size_t k = 0; k < springs.size(); ++k) {
    const Slip committed = SliderState::read(stretches, k).stretch;
    sliders.stiffness[k] = ratio * springs[k].stiffness;
    sliders.overlap[k] = closure - springs[k].start;
    sliders.stretch_x[k] = committed[0];
    sliders.stretch_y[k] = committed[1];
  }
}

Sliders::Linearised Sliders::linearise(const Slip &slip, const Slip &target,
                                       double compliance) const {
  const Shear shear = sum_shear(sliders, slip, mu / ratio * fit);
  const double x = slip[0] + compliance * shear.x - target[0];
  const double y = slip[1] + compliance * shear.y - target[1];

  // The matrix is 1 plus something semi-definite; the bounds keep round-off from denying that.
  const double xx = 1 + compliance * std::max(shear.xx, 0.0);
  const double xy = compliance * shear.xy;
  const double yy = 1 + compliance * std::max(shear.yy, 0.0);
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
  trial.values.resize(SliderState::stride * sliders.stiffness.size());
  const Shear shear = sum_shear(sliders, slip, mu / ratio * fit);
  const Slipping slipping = sum_slipping(sliders, slip, mu / ratio * fit, trial.values.data());
  trial.dissipation += slipping.dissipation;
  response.history = std::move(trial);
  if (sliders.stiffness.empty())
    return;

  const double floor = tangent_floor * ratio * slope;
  response.traction += {shear.x, shear.y, 0};
  response.tangent[0] += {shear.xx + floor, shear.xy, 0};
  response.tangent[1] += {shear.xy, shear.yy + floor, 0};
  response.slipping += slipping.overlap / (ratio * carried);

  // The shear of those that slip follows their limits, and so the pressure. That makes the tangent
  // unsymmetric. The rate is `carried` times the derivative of `fit` by each component of the jump.
  Vector3 fit_rate = response.tangent[2];
  fit_rate[2] -= fit * slope;
  for (std::size_t i = 0; i < 2; ++i) {
    response.tangent[i] += mu / ratio * slipping.direction_times_overlap[i] / carried * fit_rate;
    response.tangent[i][2] += mu / ratio * fit * slipping.direction[i];
  }
}

} // namespace asperity::laws
