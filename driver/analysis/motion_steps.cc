// The error of the velocity is that of taking the acceleration as constant over a step, h |a' - a|
// / 12 (after Zienkiewicz and Xie, 1991). For one mode it is (omega h)^2 / 12 of the speed, which
// is also the error of its period.
//
// A step is halved if that error is large against the greatest speed so far. Attempts that were too
// long count for that speed, so a motion that starts from rest is measured by what it will become.
// A step is doubled only if the error has long been small against the present speed, so a decaying
// mode keeps its steps. Each change needs a new factor, so a doubling that fails is not soon tried
// again.
#include "analysis/motion_steps.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace asperity::driver {
namespace {

constexpr int deepest_halving = 22;

/// Twice the step has four times the error.
constexpr double error_that_may_double = 0.15;
constexpr int least_patience = 32, most_patience = 4096;

/// An error of this share of the tolerance, against the greatest speed, is that of a motion that
/// has died out. So many steps of it are enough.
constexpr double negligible_error = 1e-3;
constexpr int steps_of_negligible_error = 8;

/// An error that is near the speed itself says only that the step is far too long.
constexpr int most_halvings_at_once = 4;

} // namespace

int MotionSteps::most_halvings() const {
  return int(std::clamp<double>(std::ceil(std::log2(whole_step / shortest)), 0, deepest_halving));
}

void MotionSteps::begin_stage(double seconds_of_a_step, bool goes_on) {
  const double last = std::ldexp(whole_step, -wanted_halvings);
  whole_step = seconds_of_a_step;
  wanted_halvings =
      goes_on ? std::clamp(int(std::lround(std::log2(whole_step / last))), 0, most_halvings()) : 0;
  if (!goes_on)
    greatest_speed = 0;
  patience = least_patience;
  watched = 0;
  has_just_doubled = false;
}

bool MotionSteps::accepts(const Measured &attempt) {
  const int halvings = int(std::lround(std::log2(whole_step / attempt.seconds)));
  greatest_speed = std::max(greatest_speed, attempt.speed);
  const double allowed = std::max(tolerance * greatest_speed, attempt.noise);
  if (attempt.error <= allowed || halvings >= most_halvings()) {
    if (halvings == wanted_halvings) // others were cut for a load or a failure
      watch(attempt);
    return true;
  }
  const int further = int(std::ceil(std::log2(attempt.error / allowed) / 2));
  wanted_halvings = std::min(halvings + std::min(further, most_halvings_at_once), most_halvings());
  if (std::exchange(has_just_doubled, false))
    patience = std::min(2 * patience, most_patience);
  watched = 0;
  return false;
}

void MotionSteps::watch(const Measured &attempt) {
  const double error = std::max(attempt.error - attempt.noise, 0.0);
  watched_error = std::max(watched > 0 ? watched_error : 0, error);
  watched_speed = std::max(watched > 0 ? watched_speed : 0, attempt.speed);
  ++watched;
  const bool has_died_out = watched >= steps_of_negligible_error &&
                            watched_error <= negligible_error * tolerance * greatest_speed;
  if (!has_died_out && watched < patience)
    return;
  watched = 0;
  if (wanted_halvings > 0 &&
      (has_died_out || watched_error <= error_that_may_double * tolerance * watched_speed)) {
    --wanted_halvings;
    has_just_doubled = true;
  }
}

std::vector<double> MotionSteps::save() const {
  return {whole_step,       double(wanted_halvings), greatest_speed, double(watched),
          double(patience), watched_error,           watched_speed,  has_just_doubled ? 1.0 : 0.0};
}

void MotionSteps::restore(const std::vector<double> &numbers) {
  whole_step = numbers.at(0);
  wanted_halvings = int(numbers.at(1));
  greatest_speed = numbers.at(2);
  watched = int(numbers.at(3));
  patience = int(numbers.at(4));
  watched_error = numbers.at(5);
  watched_speed = numbers.at(6);
  has_just_doubled = numbers.at(7) != 0;
}

} // namespace asperity::driver
