// The rate is that of the backward differentiation formula of second order, with steps that vary.
// It is L-stable, so a stiff joint does not ring, and it needs one solve for each step, at its end,
// where the contact and the current are solved too. After a jump it starts with backward Euler.
//
// The parabola through the last three temperatures misses the next by a known multiple of the
// step's own error (Milne's estimate). Steps are halves of halves of an output step, so that the
// matrix mostly stays, and they at most double, which keeps the formula stable.
#include "analysis/heat_steps.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

/// The first steps have no estimate. What is faster than they are has died out by the first output.
constexpr int first_halvings = 10;

/// An error that needs shorter steps than these comes from a jump.
constexpr int halvings_at_a_jump = 22;

/// Twice the step has eight times the error.
constexpr double doubling_error = 0.1;

/// Conduction smooths an error within about so many of the steps that made it. One that is made
/// longer before the next output may be greater in proportion. But the energy that a varying load
/// brings in stays, so that is limited.
constexpr double steps_to_die_out = 20;
constexpr double most_leniency_under_varying_loads = 10;

const std::string steps_name = "steps of the temperature";

std::string change_name(std::size_t k) {
  return fmt::format("change {} of the temperature", k + 1);
}

} // namespace

void HeatSteps::restart() {
  past.clear();
  holds_a_jump = true;
}

void HeatSteps::begin_stage(std::size_t next, double seconds_of_a_step) {
  whole_step = seconds_of_a_step;
  if (std::exchange(stage, next) == next)
    return;
  restart();
  wanted_halvings = first_halvings;
}

HeatSteps::Weights HeatSteps::weights(double seconds) const {
  const double ratio = past.empty() ? 0 : seconds / past[0].seconds;
  const double divisor = (1 + ratio) * seconds;
  return {(1 + 2 * ratio) / divisor, ratio * ratio / divisor};
}

Vector HeatSteps::expected_change(double seconds) const {
  Vector change = field.zero;
  if (past.empty())
    return change;
  const double last = past[0].seconds;
  change.add(seconds / last, past[0].change);
  if (estimates_error()) {
    const double bend = seconds * (seconds + last) / (last + past[1].seconds);
    change.add(bend / last, past[0].change, -bend / past[1].seconds, past[1].change);
  }
  return change;
}

Vector HeatSteps::error_of(double seconds, const Vector &change) const {
  if (!estimates_error())
    return field.zero;
  const double own_span = 1 / weights(seconds).now;
  Vector error = change;
  error -= expected_change(seconds);
  error *= own_span / (own_span + seconds + past[0].seconds + past[1].seconds);
  return error;
}

bool HeatSteps::accepts(const Instant &instant, double error, bool loads_vary) {
  const double seconds = instant.seconds;
  wanted_halvings = int(std::lround(std::log2(whole_step / seconds)));
  if (!estimates_error())
    return true;

  const double leniency = std::clamp(instant.seconds_left / (steps_to_die_out * seconds), 1.0,
                                     loads_vary ? most_leniency_under_varying_loads : HUGE_VAL);
  const double allowed = leniency * tolerance;
  if (error <= doubling_error * allowed)
    wanted_halvings = std::max(wanted_halvings - 1, 0);
  if (error <= allowed)
    return true;
  if (wanted_halvings >= halvings_at_a_jump) {
    restart();
    return false;
  }
  const int further = int(std::ceil(std::log2(error / allowed) / 3));
  wanted_halvings = std::min(wanted_halvings + further, halvings_at_a_jump);
  return false;
}

void HeatSteps::commit(double seconds, const Vector &change) {
  last_length = seconds;
  if (std::exchange(holds_a_jump, false))
    return;
  past.insert(past.begin(), {seconds, change});
  if (past.size() > remembered)
    past.pop_back();
}

void HeatSteps::save(State &state) const {
  std::vector<double> &numbers = state.lists[steps_name];
  numbers = {double(stage.value_or(0)), double(wanted_halvings), last_length};
  for (std::size_t k = 0; k < past.size(); ++k) {
    numbers.push_back(past[k].seconds);
    state.lists[change_name(k)] = field.in_mesh_order(past[k].change);
  }
}

void HeatSteps::restore(const State &state) {
  constexpr std::size_t first_length = 3;
  const std::vector<double> &numbers = state.lists.at(steps_name);
  stage = std::size_t(numbers.at(0));
  wanted_halvings = int(numbers.at(1));
  last_length = numbers.at(2);
  holds_a_jump = false;
  past.clear();
  for (std::size_t k = 0; first_length + k < numbers.size(); ++k)
    past.push_back(
        {numbers[first_length + k], field.from_mesh_order(state.lists.at(change_name(k)))});
}

} // namespace asperity::driver
