#pragma once

#include "half_space/fft.h"

#include <functional>

namespace asperity::bem {

/// A field that enters and leaves a convolution row by row. Rows that are empty or unwanted are
/// never transformed. Different rows are visited from different threads.
template <class Real> struct RowAccess {
  std::function<bool(int, Real *)> load; ///< fills a zeroed row; false if it stays zero
  std::function<bool(int)> wanted;
  std::function<void(int, const Real *)> store;
};

/// Non-periodic convolution of an nx by ny field with a kernel that is even in x and in y.
template <class Real> class Convolution {
public:
  using Buffer = AlignedVector<std::complex<Real>>;

  /// `filter`, if given, multiplies the spectrum along each axis; it takes the axis and the phase.
  Convolution(int nx, int ny, const std::function<double(int, int)> &kernel,
              const std::function<double(int, double)> &filter = {});

  /// With `inverse` the spectrum divides instead, which makes a preconditioner.
  void apply(const RowAccess<Real> &rows, Buffer &buffer, bool inverse = false) const;

private:
  static constexpr int block = 64 / sizeof(Real); // columns that are transformed together
  void filter_columns(int first, const std::vector<int> &sources, const std::vector<int> &targets,
                      std::complex<Real> *stored, bool inverse) const;

  int ny, mx, my, blocks;
  std::vector<Real> spectrum; // [kx][ky], one quadrant
  FftPlan<Real> row_forward, row_backward, column_forward, column_backward;
};

} // namespace asperity::bem
