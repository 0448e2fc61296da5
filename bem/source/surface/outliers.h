#pragma once

#include <asperity/bem/surface.h>

namespace asperity::bem {

/// The median of the measured points among the 5 x 5 around a measured point.
double local_median(const Surface &surface, int ix, int iy);

/// The rms difference between points and their local medians, from a sample, with its largest
/// hundredth left out so that the outliers do not hide themselves.
double local_scatter(const Surface &surface);

} // namespace asperity::bem
