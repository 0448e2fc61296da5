#include "plugin/laws/known_states.h"

#include <cmath>

namespace asperity::laws {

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
  states[std::lround(std::log(state->pressure) / 0.02)] = state;
  if (states.size() > 256) // which bounds the memory; low loads are the cheapest to redo
    states.erase(states.begin());
}

} // namespace asperity::laws
