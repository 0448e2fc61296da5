// The energies that come and go are summed by the formula that gives the rate of the stored heat.
// So they are of second order too, and they balance it as well as the equations are solved.
#include "analysis/heat_storage.h"

namespace asperity::driver {
namespace {

const std::string gain_name = "last gain of heat", rate_name = "last rate of heat",
                  energies_name = "energies of heat";

} // namespace

HeatStorage::HeatStorage(const Field &field, std::shared_ptr<HeatCapacity> capacity,
                         double tolerance)
    : steps(field, tolerance), field(field), capacity(std::move(capacity)), start(field.zero),
      rubbed(field.zero), last_gain(field.zero), last_rate(field.zero) {}

void HeatStorage::begin_attempt(const Vector &committed, double given_seconds) {
  start = committed;
  seconds = given_seconds;
  if (seconds == 0)
    capacity->set_rate(start, 1 / steps.last_seconds(), last_rate);
  set_rubbed(field.zero);
}

void HeatStorage::make_steady() {
  seconds = 0;
  last_friction_power = 0;
  capacity->set_rate(field.zero, 0, field.zero);
}

void HeatStorage::set_rubbed(const Vector &energy) {
  if (seconds == 0)
    return;
  rubbed = energy;
  const auto [now, before] = steps.weights(seconds);
  Vector known = field.zero;
  known.add(-now, rubbed, -before, last_gain);
  capacity->set_rate(start, now, known);
}

double HeatStorage::friction_power() const { return last_friction_power; }

void HeatStorage::commit(const Vector &temperature, const HeatBalance &rates) {
  const auto [now, before] = steps.weights(seconds);
  const double of_friction = sum_of(rubbed);
  last_friction_power = of_friction / seconds;
  last_rate = capacity->rate(temperature);
  last_gain = capacity->gain(temperature);
  last_shares = {(rates.made + before * last_shares.made) / now,
                 (rates.out + before * last_shares.out) / now};
  totals.made += last_shares.made + of_friction;
  totals.out += last_shares.out;
  totals.stored += sum_of(last_gain);
  last_gain -= rubbed;

  Vector change = temperature;
  change -= start;
  steps.commit(seconds, change);
}

void HeatStorage::save(State &state) const {
  steps.save(state);
  state.lists[gain_name] = field.in_mesh_order(last_gain);
  state.lists[rate_name] = field.in_mesh_order(last_rate);
  state.lists[energies_name] = {totals.made,      totals.out,      totals.stored,
                                last_shares.made, last_shares.out, last_friction_power};
}

void HeatStorage::restore(const State &state) {
  if (!state.lists.contains(energies_name)) // the stage with a Duration has been added since
    return;
  steps.restore(state);
  last_gain = field.from_mesh_order(state.lists.at(gain_name));
  last_rate = field.from_mesh_order(state.lists.at(rate_name));
  const std::vector<double> &numbers = state.lists.at(energies_name);
  totals = {numbers.at(0), numbers.at(1), numbers.at(2)};
  last_shares = {numbers.at(3), numbers.at(4)};
  last_friction_power = numbers.at(5);
}

} // namespace asperity::driver
