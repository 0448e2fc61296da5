// The slope rises along the step, from -1 to about 0 where the model is most nearly in balance. It
// rises in stairs where points close or sliders turn back, and after a step through a nearly
// singular matrix the root may lie many decades below 1. So the search is by decades first, and
// then by false position that falls back on halving.
#include "fem/line_search.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace asperity::driver {
namespace {

double knob(const char *n, double d) {
  const char *v = std::getenv(n);
  return v ? std::atof(v) : d;
}

/// A whole step is taken unless its slope passes this.
const double tolerated_overshoot = knob("K_OVER", 1);
/// A shortened one ends where the slope is within this of 0.
const double level_enough = knob("K_LEVEL", 0.2);

constexpr int most_trials = 40;
constexpr double decade = 10;
/// A trial keeps this share of the bracket away from its ends.
constexpr double bracket_margin = 0.1;

struct Trial {
  double share, slope;
};

} // namespace

double search_line(const std::function<double(double)> &slope_at, double longest) {
  Trial high{longest, slope_at(longest)};
  if (!(high.slope > tolerated_overshoot))
    return longest;

  Trial low{0, -1};
  Trial last = high;
  for (int trial = 0; trial < most_trials && std::abs(last.slope) > level_enough; ++trial) {
    const double by_secant = low.slope / (low.slope - high.slope);
    const double place =
        trial % 2 == 0 ? std::clamp(by_secant, bracket_margin, 1 - bracket_margin) : 0.5;
    last.share =
        low.share == 0 && trial > 0 ? high.share / decade : std::lerp(low.share, high.share, place);
    last.slope = slope_at(last.share);
    (last.slope > 0 ? high : low) = last;
  }
  return last.share;
}

} // namespace asperity::driver
