#pragma once

#include "half_space/fft.h"
#include "half_space/mirror_filter.h"

#include <functional>
#include <optional>

namespace asperity::bem {

/// A field that enters and leaves a convolution row by row. Rows that are empty or unwanted are
/// never transformed. Different rows are visited from different threads.
template <class Real> struct RowAccess {
  std::function<bool(int, Real *)> load; ///< fills a zeroed row; false if it stays zero
  std::function<bool(int)> wanted;
  std::function<void(int, const Real *)> store;
};

/// Convolution of a field with a kernel that is even in x and in y.
template <class Real> class Convolution {
public:
  using Buffer = AlignedVector<std::complex<Real>>;

  /// There is one kernel, or three more for the field flipped in x, in y and in both; the results
  /// are then added. `filter`, if given, multiplies the spectrum along each axis by its phase.
  Convolution(const Extent &x, const Extent &y,
              const std::vector<std::function<double(int, int)>> &kernels,
              const std::function<double(double)> &filter = {});

  /// With `inverse` the spectrum of a single kernel divides instead, which makes a preconditioner.
  void apply(const RowAccess<Real> &rows, Buffer &buffer, bool inverse = false) const;

  bool is_padded() const { return my > ny; }

private:
  static constexpr int block = 64 / sizeof(Real); // columns that are transformed together
  void filter_columns(int first, const std::vector<int> &sources, const std::vector<int> &targets,
                      std::complex<Real> *stored, bool inverse) const;

  bool load_row(const RowAccess<Real> &rows, int iy, Real *line) const;
  void store_row(const RowAccess<Real> &rows, int iy, Real *line) const;
  const Real *factors_of(int column, bool inverse) const;

  int ny, mx, my, blocks;
  std::vector<Real> spectrum;                // [kx][ky], one quadrant
  std::optional<MirrorFilter<Real>> mirrors; // in its place
  bool reorders;                             // for those, on a grid without padding
  FftPlan<Real> row_forward, row_backward, column_forward, column_backward;
};

} // namespace asperity::bem
