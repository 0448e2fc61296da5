#pragma once

#include <functional>
#include <vector>

namespace asperity::bem {

/// One axis of a convolution: its values, and the period of its transforms.
struct Extent {
  /// With enough zeros that nothing wraps around, even over `spare` more values.
  static Extent padded(int count, int spare = 0);

  /// Whether a window that repeats is quicker without the zeros.
  static bool is_quick_period(int count);

  static Extent unpadded(int count) { return {count, count}; }
  bool is_padded() const { return period > count; }

  int count = 0, period = 0;
};

/// In-place cosine transforms of `count` lines of an even sequence with the period `size`.
void transform_even(double *values, int size, std::size_t stride, std::size_t count,
                    std::size_t distance);

/// One quadrant, [kx][ky], of an even kernel with these periods, over the number of its values.
/// `filter`, if given, multiplies it along each axis, and takes the phase.
std::vector<double> spectrum_of(const std::function<double(int, int)> &kernel, int mx, int my,
                                const std::function<double(double)> &filter);

} // namespace asperity::bem
