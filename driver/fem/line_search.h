#pragma once

#include <functional>

namespace asperity::driver {

/// Finds how much of a Newton step to take. `slope_at(share)` moves the model there, and gives the
/// work of its residual along the whole step, in units of minus that at the start. The last call is
/// at the share that is returned, which is at most `longest`.
double search_line(const std::function<double(double)> &slope_at, double longest);

} // namespace asperity::driver
