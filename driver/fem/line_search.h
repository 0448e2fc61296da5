#pragma once

#include <functional>

namespace asperity::driver {

/// Takes as much of a Newton step as is good. `slope_at(share)` moves the model there, and gives
/// the work of its residual along the whole step, in units of minus that at the start. The last
/// call is at the share that is taken, which is `longest` unless the slope there passes
/// `tolerated_overshoot`.
void search_line(const std::function<double(double)> &slope_at, double longest,
                 double tolerated_overshoot);

} // namespace asperity::driver
