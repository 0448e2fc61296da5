#include "plugin/laws/focus.h"
#include "plugin/element/state.h"

namespace asperity {

void Interface::refine_friction(double finest) {
  state->ranks.together([&] {
    for (std::size_t k = 0; k < state->points.size(); ++k) {
      detail::InterfaceState::Point &point = state->points[k];
      point.stale = true;
      if (!state->evaluates(k))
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

bool Interface::has_coarse_friction() const {
  bool has_any = false;
  for (std::size_t k = 0; k < state->points.size(); ++k)
    if (state->evaluates(k) && laws::stays_coarse(*state->points[k].law, state->points[k].history))
      has_any = true;
  return state->ranks.any(has_any);
}

} // namespace asperity
