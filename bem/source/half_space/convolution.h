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

/// One axis of a convolution: its values, and the period of its transforms.
struct Extent {
  /// With enough zeros that nothing wraps around, even over `spare` more values.
  static Extent padded(int count, int spare = 0);

  /// Whether a kernel of this period is quicker without the zeros.
  static bool is_quick_period(int count);

  /// For a kernel whose period is the count.
  static Extent cyclic(int count) {
    return is_quick_period(count) ? Extent{count, count} : padded(count);
  }

  int count = 0, period = 0;
};

/// In-place cosine transforms of `count` lines of an even sequence with the period `size`.
void transform_even(double *values, int size, std::size_t stride, std::size_t count,
                    std::size_t distance);

/// Convolution of a field with a kernel that is even in x and in y.
template <class Real> class Convolution {
public:
  using Buffer = AlignedVector<std::complex<Real>>;

  /// A row that is loaded or stored has this many values beyond its period.
  static constexpr int slack = 4;

  /// There is one kernel, or three more for the field flipped in x, in y and in both; the results
  /// are then added. `filter`, if given, multiplies the spectrum along each axis by its phase.
  Convolution(const Extent &x, const Extent &y,
              const std::vector<std::function<double(int, int)>> &kernels,
              const std::function<double(double)> &filter = {});

  /// With `inverse` the spectrum divides instead, which makes a preconditioner.
  void apply(const RowAccess<Real> &rows, Buffer &buffer, bool inverse = false) const;

  bool is_padded() const { return my > ny; }

private:
  static constexpr int block = 64 / sizeof(Real); // columns that are transformed together
  void filter_columns(int first, const std::vector<int> &sources, const std::vector<int> &targets,
                      std::complex<Real> *stored, bool inverse) const;

  int ny, mx, my, blocks;
  std::vector<std::vector<Real>> spectra;                 // of each kernel: [kx][ky], one quadrant
  std::vector<std::complex<Real>> centring_x, centring_y; // phases that put the middle at 0
  FftPlan<Real> row_forward, row_backward, column_forward, column_backward;
};

} // namespace asperity::bem
