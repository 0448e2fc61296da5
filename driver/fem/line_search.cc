// The slope rises along the step, from -1 to about 0 where the model is most nearly in balance. It
// rises in stairs where points close or sliders turn back, and after a step through a nearly
// singular matrix the root may lie many decades below 1. So the search is by decades first, and
// then by false position that falls back on halving.
#include "fem/line_search.h"

#include <algorithm>
#include <cmath>

namespace asperity::driver {
namespace {

/// A shortened step ends where the slope is within this of 0.
constexpr double level_enough = 0.2;

constexpr int most_trials = 40;
constexpr double decade = 10;
/// A trial keeps this share of the bracket away from its ends.
constexpr double bracket_margin = 0.1;

struct Trial {
  double share, slope;
};

} // namespace

void search_line(const std::function<double(double)> &slope_at, double longest,
                 double tolerated_overshoot) {
  Trial high{longest, slope_at(longest)};
  if (!(high.slope > tolerated_overshoot))
    return;

  Trial low{0, -1};
  Trial last = high;
  const double level = std::min(level_enough, tolerated_overshoot);
  for (int trial = 0; trial < most_trials && std::abs(last.slope) > level; ++trial) {
    const double by_secant = low.slope / (low.slope - high.slope);
    const double place =
        trial % 2 == 0 ? std::clamp(by_secant, bracket_margin, 1 - bracket_margin) : 0.5;
    last.share =
        low.share == 0 && trial > 0 ? high.share / decade : std::lerp(low.share, high.share, place);
    last.slope = slope_at(last.share);
    (last.slope > 0 ? high : low) = last;
  }
}

} // namespace asperity::driver
