// A slip moves only the sliders whose springs start within (G / E) slip / mu of the closure, and n
// even steps in that range give a loop's area to about 1 / n^2. So steps that grow with their
// distance from the closure serve every amplitude alike.
#include "plugin/laws/focus.h"

#include "plugin/laws/friction.h"

#include <algorithm>

namespace asperity::laws {
namespace {

/// A step is at most this share of its distance from the closure, or else the finest.
constexpr double step_per_distance = 0.1;

/// Round-off in the curve would show in the springs of finer steps.
constexpr double least_step = 1e-7;

/// A power law's first touch lies at its exponent, and a scan's seldom further.
constexpr double furthest_offset = 30;

/// Null if the point is open, or the law has no sliders.
const LawWithFriction *rubbing_law(const ContactLaw &law, const PointHistory &history) {
  return history.traction[2] > 0 ? dynamic_cast<const LawWithFriction *>(&law) : nullptr;
}

} // namespace

std::vector<double> focus_offsets(double finest) {
  const double step = std::max(finest, least_step);
  std::vector<double> offsets;
  double distance = step / 2;
  while (distance < furthest_offset) {
    offsets.insert(offsets.end(), {-distance, distance});
    distance += std::max(step, step_per_distance * distance);
  }
  std::ranges::sort(offsets);
  return offsets;
}

bool stays_coarse(const ContactLaw &law, const PointHistory &history) {
  const LawWithFriction *rubbing = rubbing_law(law, history);
  return rubbing != nullptr && !rubbing->can_focus(history);
}

std::optional<FocusedFriction> focus_friction(const ContactLaw &law, const LawPoint &point,
                                              double finest) {
  const LawWithFriction *rubbing = rubbing_law(law, point.history);
  if (rubbing == nullptr || !rubbing->can_focus(point.history))
    return std::nullopt;
  return rubbing->focused(point, finest);
}

} // namespace asperity::laws
