// A fixed-point iteration on the temperature, with Aitken's relaxation as Irons and Tuck (1969)
// gave it for vectors: the factor on each change is the secant's, along the last two changes.
//
// A current's heat raises the resistance, and so itself. Near the current at which that gain
// reaches 1 the plain iteration creeps, and Anderson's method is used. It would also find the
// unstable balances beyond, so from a gain of 1 on the steps are plain: those reach the first
// stable balance, or grow without bound.
//
// A conductance jumps as the first cell touches, so a point that its own heat opens may have no
// state on either side of the jump. If the passes do not settle, each point's conductance is
// relaxed on its own, which leaves such a point just touching, with a conductance within the jump.
#include "analysis/thermal_coupling.h"

#include <asperity/error.h>

namespace asperity::driver {
namespace {

constexpr int plain_passes = 15;
constexpr int most_passes = 300;

/// From this gain on, and this many degrees, a failure is put down to thermal runaway.
constexpr double runaway_gain = 0.8, runaway_rise = 100;

/// The relative round-off of a temperature, which matters where it is far from 0 and hardly rises.
constexpr double level_round_off = 1e-13;

constexpr double least_relaxation = 1e-6;
constexpr double greatest_relaxation = 2;

double next_relaxation(double relaxation, const Vector &change, const Vector &last_change) {
  Vector turn = change;
  turn -= last_change;
  const double square = turn.norm_sqr();
  if (square == 0)
    return 1;
  return std::clamp(-relaxation * (last_change * turn) / square, least_relaxation,
                    greatest_relaxation);
}

} // namespace

void ThermalCoupling::start(const Vector &temperature) {
  first = temperature;
  used = temperature;
  gain = 0;
  pass = 0;
  apply(used);
}

bool ThermalCoupling::damps_swings() const { return pass >= plain_passes; }

bool ThermalCoupling::runs_away() const {
  return gain > runaway_gain && distance(used, first) > runaway_rise;
}

Vector ThermalCoupling::next_step(const Vector &change) {
  if (pass == 0) {
    relaxation = 1;
    iterates.clear();
  }
  Vector step = change;
  if (has_joule_heat) {
    if (pass > 0)
      gain = 1 + (change * last_step - last_change * last_step) / last_step.norm_sqr();
    if (gain >= 1 || damps_swings())
      iterates.clear();
    if (iterates.size() > 0)
      step = iterates.mixed_step(used, change);
    iterates.add(used, change);
    return step;
  }
  // The first change is mostly that of the load, and says nothing of the coupling.
  if (damps_swings())
    relaxation = 1;
  else if (pass > 1)
    relaxation = next_relaxation(relaxation, change, last_change);
  step *= relaxation;
  return step;
}

bool ThermalCoupling::settle(const Vector &found, double allowed) {
  Vector change = found;
  change -= used;
  if (change.linfty_norm() <= allowed + level_round_off * used.linfty_norm()) {
    pass = 0;
    return true;
  }
  last_step = next_step(change);
  last_change = change;
  used += last_step;
  if (runs_away() && used.linfty_norm() > absurd_rise)
    throw ConvergenceError("the temperature grows without bound.");
  apply(used);
  ++pass;
  if (pass == most_passes)
    throw ConvergenceError("contact and thermal expansion do not settle. The joint may be opening "
                           "and closing by its own heat, or sit on a jump of its stiffness; a Gas "
                           "conductivity or the law \"bem table\" smooths that.");
  return false;
}

} // namespace asperity::driver
