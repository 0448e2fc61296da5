#pragma once

#include "half_space/even_spectrum.h"

#include <array>
#include <complex>

namespace asperity::bem {

/// What multiplies the waves of a field in a convolution with its three mirror images.
template <class Real> class MirrorFilter {
public:
  /// The kernels are those for the field itself, and for it flipped in x, in y and in both. If
  /// neither axis is padded, the field must be transformed in the order of place_of().
  MirrorFilter(const Extent &x, const Extent &y,
               const std::vector<std::function<double(int, int)>> &kernels,
               const std::function<double(double)> &filter);

  /// The even indices rise, and then the odd ones fall.
  static std::size_t place_of(std::size_t index, std::size_t count) {
    return index % 2 == 0 ? index / 2 : count - 1 - index / 2;
  }

  /// One column of waves, which has room for one more.
  void apply(std::size_t column, std::complex<Real> *waves) const;

private:
  std::size_t period_y;
  std::vector<std::complex<Real>> phases_x;
  std::vector<Real> cosines_y, sines_y;
  std::array<std::vector<Real>, 4> factors; // by parity: [kx][ky]
};

} // namespace asperity::bem
