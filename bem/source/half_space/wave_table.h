#pragma once

#include <functional>
#include <vector>

namespace asperity::bem {

/// A function of the offset (i, j) that is even and periodic in both, summed from its spectrum on
/// the grid's own wave vectors. Its mean is 0.
class WaveTable {
public:
  /// The cells are 1 by `aspect`, and the spectrum takes the wave vector's length.
  WaveTable(int period_x, int period_y, double aspect,
            const std::function<double(double)> &spectrum);

  double operator()(int i, int j) const {
    return values[fold(j, period_y) * width + fold(i, period_x)];
  }

  double minimum() const;

  const int period_x, period_y;

private:
  static std::size_t fold(int offset, int period) {
    const int within = std::abs(offset) % period;
    return std::min(within, period - within);
  }

  std::size_t width;
  std::vector<double> values; // one quadrant
};

} // namespace asperity::bem
