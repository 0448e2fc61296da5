#include "plugin/laws/sliders.h"

#include <cmath>

namespace asperity::laws {

Sliders::Sliders(std::span<const Spring> springs, std::span<const double> stretches, double closure,
                 double pressure, double mu, double ratio)
    : springs(springs), stretches(stretches), closure(closure), mu(mu), ratio(ratio) {
  for (const Spring &spring : springs) {
    carried += spring.stiffness * (closure - spring.start);
    slope += spring.stiffness;
  }
  if (pressure > 0 && carried > 0)
    fit = pressure / carried;
  else
    this->springs = {};
}

Sliders::Slider Sliders::slider(std::size_t k, const Slip &slip) const {
  Slider s{ratio * springs[k].stiffness, closure - springs[k].start};
  s.limit = mu / ratio * fit * s.overlap;
  for (std::size_t c = 0; c < 2; ++c)
    s.stretch[c] = slip[c] + (stride * k < stretches.size() ? stretches[stride * k + 1 + c] : 0);
  s.length = std::sqrt(s.stretch[0] * s.stretch[0] + s.stretch[1] * s.stretch[1]);
  s.kept = s.length > s.limit ? s.limit / s.length : 1;
  // A slider at rest on its limit counts as stuck, which is right for a reversal.
  s.slips = s.length > s.limit * (1 + 1e-9);
  return s;
}

void Sliders::add_shear(const Slider &s, Vector3 &traction, Matrix3 &tangent) {
  const double secant = s.stiffness * s.kept, lost = s.slips ? secant / (s.length * s.length) : 0;
  for (std::size_t i = 0; i < 2; ++i) {
    traction[i] += secant * s.stretch[i];
    for (std::size_t j = 0; j < 2; ++j)
      tangent[i][j] += (i == j ? secant : 0) - lost * s.stretch[i] * s.stretch[j];
  }
}

// The excess is the gradient of a convex function of the slip, so Newton's method converges once
// its steps are halved where they pass far beyond the least value along their line.
Sliders::Slip Sliders::project(Slip slip, const Slip &target, double compliance) const {
  struct Linearised {
    Slip excess, step;
  };
  const auto linearise = [&](const Slip &at) {
    Vector3 shear{};
    Matrix3 tangent{};
    for (std::size_t k = 0; k < springs.size(); ++k)
      add_shear(slider(k, at), shear, tangent);
    const double x = at[0] + compliance * shear[0] - target[0];
    const double y = at[1] + compliance * shear[1] - target[1];
    const double xx = 1 + compliance * std::max(tangent[0][0], 0.0),
                 xy = compliance * tangent[0][1];
    const double yy = 1 + compliance * std::max(tangent[1][1], 0.0);
    const double determinant = std::max(xx * yy - xy * xy, xx + yy - 1);
    return Linearised{{x, y}, {(xy * y - yy * x) / determinant, (xy * x - xx * y) / determinant}};
  };
  const auto size = [](const Slip &v) { return std::hypot(v[0], v[1]); };
  Linearised here = linearise(slip);
  // Every slip gives a state of the law, so a rough answer costs only the host's iterations.
  const double goal = std::max(1e-6 * size(here.excess), 1e-14 * size(target));
  for (int evaluations = 0; evaluations < 200 && size(here.excess) > goal;) {
    const Slip from = slip, step = here.step;
    const auto uphill = [&] { return here.excess[0] * step[0] + here.excess[1] * step[1]; };
    const double allowed = -0.1 * uphill();
    double share = 1;
    do {
      here = linearise(slip = {from[0] + share * step[0], from[1] + share * step[1]});
      share /= 2;
    } while (++evaluations < 200 && uphill() > allowed);
    if (slip == from)
      break;
  }
  return slip;
}

void Sliders::add_to(Response &response, const Slip &slip) const {
  PointHistory trial = std::move(response.history).value_or(PointHistory());
  trial.values.clear();
  trial.values.reserve(stride * springs.size());
  Vector3 fit_rate = response.tangent[2];
  fit_rate[2] -= fit * slope;
  for (std::size_t k = 0; k < springs.size(); ++k) {
    const Slider s = slider(k, slip);
    add_shear(s, response.traction, response.tangent);
    trial.values.insert(trial.values.end(),
                        {s.limit, s.kept * s.stretch[0], s.kept * s.stretch[1]});
    trial.dissipation += s.stiffness * s.limit * s.length * (1 - s.kept);
    if (!s.slips)
      continue;
    response.slipping += springs[k].stiffness * s.overlap / carried;
    for (std::size_t j = 0; j < 3; ++j) {
      const double limit_rate =
          mu / ratio * (s.overlap * fit_rate[j] / carried + (j == 2 ? fit : 0));
      for (std::size_t i = 0; i < 2; ++i)
        response.tangent[i][j] += s.stiffness * s.stretch[i] / s.length * limit_rate;
    }
  }
  // In gross slip the true tangent is singular along the slip, and Newton needs a floor.
  for (std::size_t i = 0; i < 2 && !springs.empty(); ++i)
    response.tangent[i][i] += 1e-9 * ratio * slope;
  response.history = std::move(trial);
}

} // namespace asperity::laws
