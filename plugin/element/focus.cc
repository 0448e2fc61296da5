#include "plugin/element/focus.h"

#include "plugin/element/state.h"
#include "plugin/laws/focus.h"

namespace asperity::detail {

void focus_friction(Interface &interface, double finest) {
  InterfaceState &state = InterfaceState::of(interface);
  state.ranks.together([&] {
    for (std::size_t k = 0; k < state.points.size(); ++k) {
      InterfaceState::Point &point = state.points[k];
      point.stale = true;
      if (!state.evaluates(k))
        continue;
      std::optional<laws::FocusedFriction> focused =
          laws::focus_friction(*point.law, {point.history, point.context, point.cache}, finest);
      if (!focused)
        continue;
      point.focused_law = std::move(focused->law);
      point.history.values = std::move(focused->values);
    }
  });
}

bool friction_stays_coarse(Interface &interface) {
  const InterfaceState &state = InterfaceState::of(interface);
  double count = 0;
  for (std::size_t k = 0; k < state.points.size(); ++k)
    if (state.evaluates(k) && laws::stays_coarse(*state.points[k].law, state.points[k].history))
      ++count;
  return state.ranks.sum(count) > 0;
}

} // namespace asperity::detail
