// About the window's middle a field has four parts, each even or odd in x and in y. On each of them
// the mirror images act as a plain convolution. With the waves (k, l) and (k, -l) turned to that
// middle, the parts are the real and the imaginary halves of their sum and of their difference.
//
// Makhoul's order of the values (IEEE Trans. ASSP 28, 1980) needs no padding. The same four numbers
// are then the cosine transform at k or n - k, and at l or n - l.
#include "half_space/mirror_filter.h"

#include "base/vectorised.h"

#include <bit>
#include <cstdint>
#include <cstring>
#include <numbers>

namespace asperity::bem {
namespace {

enum Parity { even_in_both, odd_in_x, odd_in_y, odd_in_both };

/// The pairs of waves that are mixed at once, in the first cache.
constexpr std::size_t pairs_per_pass = 128;

template <class Real> struct Column {
  std::array<const Real *, 4> factors;
  const Real *cosines, *sines;
  std::complex<Real> phase;
};

/// `up` holds the waves l, and `down` their partners in the same order.
template <class Real>
[[gnu::always_inline]] inline void mix(Real *__restrict up, Real *__restrict down,
                                       const Column<Real> &column, std::size_t first,
                                       std::size_t count) {
  const Real gc = column.phase.real(), gs = column.phase.imag();
  const Real *cosines = column.cosines + first, *sines = column.sines + first;
  const Real *even = column.factors[even_in_both] + first,
             *odd = column.factors[odd_in_both] + first;
  const Real *odd_x = column.factors[odd_in_x] + first, *odd_y = column.factors[odd_in_y] + first;
#pragma omp simd
  for (std::size_t l = 0; l < count; ++l) {
    const Real up_c = gc * cosines[l] - gs * sines[l], up_s = gs * cosines[l] + gc * sines[l];
    const Real down_c = gc * cosines[l] + gs * sines[l], down_s = gs * cosines[l] - gc * sines[l];
    const Real a_re = up_c * up[2 * l] - up_s * up[2 * l + 1];
    const Real a_im = up_c * up[2 * l + 1] + up_s * up[2 * l];
    const Real b_re = down_c * down[2 * l] - down_s * down[2 * l + 1];
    const Real b_im = down_c * down[2 * l + 1] + down_s * down[2 * l];

    const Real sum_re = even[l] * (a_re + b_re), sum_im = odd_x[l] * (a_im + b_im);
    const Real less_re = odd[l] * (a_re - b_re), less_im = odd_y[l] * (a_im - b_im);

    up[2 * l] = up_c * (sum_re + less_re) + up_s * (sum_im + less_im);
    up[2 * l + 1] = up_c * (sum_im + less_im) - up_s * (sum_re + less_re);
    down[2 * l] = down_c * (sum_re - less_re) + down_s * (sum_im - less_im);
    down[2 * l + 1] = down_c * (sum_im - less_im) - down_s * (sum_re - less_re);
  }
}

template <class Real>
ASPERITY_VECTORISED void mix_column(Real *waves, std::size_t period, const Column<Real> &column) {
  waves[2 * period] = waves[0];
  waves[2 * period + 1] = waves[1];
  std::array<Real, 2 * pairs_per_pass> down;
  for (std::size_t first = 0; first <= period / 2; first += pairs_per_pass) {
    const std::size_t count = std::min(pairs_per_pass, period / 2 + 1 - first);
    Real *partner = waves + 2 * (period - first);
    for (std::size_t l = 0; l < count; ++l)
      std::memcpy(&down[2 * l], partner - 2 * l, 2 * sizeof(Real));
    mix(waves + 2 * first, down.data(), column, first, count);
    for (std::size_t l = 0; l < count; ++l)
      std::memcpy(partner - 2 * l, &down[2 * l], 2 * sizeof(Real));
  }
}

template <class Real> std::vector<std::complex<Real>> phases_along(const Extent &axis) {
  const std::int64_t turn = std::int64_t{4} * axis.period;
  const std::int64_t step = axis.is_padded() ? 2 * (axis.count - 1) : -1;
  std::vector<std::complex<Real>> phases(axis.period / 2 + 1);
  for (std::int64_t k = 0; k < std::int64_t(phases.size()); ++k)
    phases[k] = std::polar(1.0, 2 * std::numbers::pi * double(k * step % turn) / double(turn));
  return phases;
}

} // namespace

template <class Real>
MirrorFilter<Real>::MirrorFilter(const Extent &x, const Extent &y,
                                 const std::vector<std::function<double(int, int)>> &kernels,
                                 const std::function<double(double)> &filter)
    : period_y(y.period), phases_x(phases_along<Real>(x)) {
  for (const std::complex<Real> &phase : phases_along<Real>(y)) {
    cosines_y.push_back(phase.real());
    sines_y.push_back(phase.imag());
  }
  const std::size_t columns = phases_x.size(), rows = cosines_y.size();
  for (std::vector<Real> &of_parity : factors)
    of_parity.resize(columns * rows);

  if (x.is_padded()) {
    for (unsigned int image = 0; image < kernels.size(); ++image) {
      const std::vector<double> spectrum = spectrum_of(kernels[image], x.period, y.period, filter);
      for (unsigned int parity = 0; parity < factors.size(); ++parity) {
        const double half = std::popcount(image & parity) == 1 ? -0.5 : 0.5;
        for (std::size_t k = 0; k < spectrum.size(); ++k)
          factors[parity][k] += Real(half * spectrum[k]);
      }
    }
    return;
  }

  // The mirrored window has four times the values, and each wave is half of a sum.
  const std::vector<double> spectrum = spectrum_of(kernels[0], 2 * x.count, 2 * y.count, filter);
  for (unsigned int parity = 0; parity < factors.size(); ++parity)
    for (std::size_t k = 0; k < columns; ++k)
      for (std::size_t l = 0; l < rows; ++l) {
        const std::size_t i = (parity & odd_in_x) != 0 ? x.count - k : k;
        const std::size_t j = (parity & odd_in_y) != 0 ? y.count - l : l;
        factors[parity][k * rows + l] = Real(2 * spectrum[i * (y.count + 1) + j]);
      }
}

template <class Real>
void MirrorFilter<Real>::apply(std::size_t column, std::complex<Real> *waves) const {
  Column<Real> own{{}, cosines_y.data(), sines_y.data(), phases_x[column]};
  for (std::size_t parity = 0; parity < factors.size(); ++parity)
    own.factors[parity] = &factors[parity][column * cosines_y.size()];
  mix_column(reinterpret_cast<Real *>(waves), period_y, own);
}

template class MirrorFilter<float>;
template class MirrorFilter<double>;

} // namespace asperity::bem
