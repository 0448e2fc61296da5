#include "plugin/laws/known_states.h"

#include <cmath>

namespace asperity::laws {
namespace {

/// The width of a bin, in the logarithm of the pressure.
constexpr double bin_width = 0.02;

/// This bounds the memory. The lowest loads go first, since they are the cheapest to redo.
constexpr std::size_t most_states = 256;

} // namespace

KnownStates::State KnownStates::nearest(const bem::Load &load, State own) const {
  const auto distance = [&](const State &state) {
    return std::abs(state->closure + load.series_compliance * state->pressure - load.value);
  };
  const std::lock_guard lock(mutex);
  for (const auto &[bin, state] : states)
    if (!own || distance(state) < distance(own))
      own = state;
  return own;
}

void KnownStates::remember(const State &state) {
  if (state->pressure <= 0)
    return;
  const std::lock_guard lock(mutex);
  states[std::lround(std::log(state->pressure) / bin_width)] = state;
  if (states.size() > most_states)
    states.erase(states.begin());
}

} // namespace asperity::laws
