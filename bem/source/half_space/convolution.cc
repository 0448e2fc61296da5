// The convolution of a field with an even kernel, by fast Fourier transforms on a grid that is
// padded with zeros, unless the kernel has its period. Rows are transformed first, and only those
// that hold something. Columns follow in blocks that fit the cache: forward, times the kernel's
// spectrum, and back. Last come the wanted rows.
#include "half_space/convolution.h"

#include "base/parallel.h"
#include "half_space/simd.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <numbers>

namespace asperity::bem {
namespace {

/// The work in one task of a parallel loop: whole lines, values of rows, and values of a column.
constexpr std::size_t line_chunk = 32, row_values = 16384, column_values = 1024;

template <class Value> Value *scratch(std::size_t count) {
  thread_local AlignedVector<Value> values;
  if (values.size() < count)
    values.resize(count);
  return values.data();
}

/// Multiplies a complex wave by a real, even spectrum, of which only the first half is stored.
template <class Real>
ASPERITY_VECTORISED void multiply(Real *wave, const Real *spectrum, std::ptrdiff_t size) {
  for (std::ptrdiff_t k = 0; k <= size / 2; ++k) {
    wave[2 * k] *= spectrum[k];
    wave[2 * k + 1] *= spectrum[k];
  }
  for (std::ptrdiff_t k = size / 2 + 1; k < size; ++k) {
    wave[2 * k] *= spectrum[size - k];
    wave[2 * k + 1] *= spectrum[size - k];
  }
}

/// The spectra of the four kernels along one column.
template <class Real> struct ImageSpectra {
  const Real *own, *flipped_x, *flipped_y, *flipped_both;
};

/// About the window's middle, a flip in y swaps the waves k and -k, and a flip in both axes
/// conjugates them. So each such pair is mixed within itself.
template <class Real>
ASPERITY_VECTORISED void
multiply_with_images(Real *wave, std::ptrdiff_t size, const ImageSpectra<Real> &spectra,
                     std::complex<Real> centring_x, const Real *centring_y) {
  const Real *s = spectra.own, *sxy = spectra.flipped_both;
  const Real *sx = spectra.flipped_x, *sy = spectra.flipped_y;
  const Real gc = centring_x.real(), gs = centring_x.imag();
  wave[2 * size] = wave[0];
  wave[2 * size + 1] = wave[1];
  Real *end = wave + 2 * size;
#pragma omp simd
  for (std::ptrdiff_t k = 0; k <= size / 2; ++k) {
    // The phases of the waves k and -k.
    const Real hc = centring_y[2 * k], hs = centring_y[2 * k + 1];
    const Real up_c = gc * hc - gs * hs, up_s = gs * hc + gc * hs;
    const Real down_c = gc * hc + gs * hs, down_s = gs * hc - gc * hs;

    const Real a_re = up_c * wave[2 * k] - up_s * wave[2 * k + 1];
    const Real a_im = up_c * wave[2 * k + 1] + up_s * wave[2 * k];
    const Real b_re = down_c * end[-2 * k] - down_s * end[1 - 2 * k];
    const Real b_im = down_c * end[1 - 2 * k] + down_s * end[-2 * k];

    const Real same_re = s[k] + sxy[k], other_re = sy[k] + sx[k];
    const Real same_im = s[k] - sxy[k], other_im = sy[k] - sx[k];
    const Real c_re = same_re * a_re + other_re * b_re, c_im = same_im * a_im + other_im * b_im;
    const Real d_re = same_re * b_re + other_re * a_re, d_im = same_im * b_im + other_im * a_im;

    wave[2 * k] = up_c * c_re + up_s * c_im;
    wave[2 * k + 1] = up_c * c_im - up_s * c_re;
    end[-2 * k] = down_c * d_re + down_s * d_im;
    end[1 - 2 * k] = down_c * d_im - down_s * d_re;
  }
}

template <class Real> std::vector<std::complex<Real>> centring_phases(const Extent &axis) {
  std::vector<std::complex<Real>> phases(axis.period / 2 + 1);
  for (std::int64_t k = 0; k < std::int64_t(phases.size()); ++k) {
    const std::int64_t half_turns = k * (axis.count - 1) % (std::int64_t{2} * axis.period);
    phases[k] = std::polar(1.0, std::numbers::pi * double(half_turns) / axis.period);
  }
  return phases;
}

std::vector<double> spectrum_of(const std::function<double(int, int)> &kernel, int mx, int my,
                                const std::function<double(double)> &filter) {
  const int hx = mx / 2 + 1, hy = my / 2 + 1;
  std::vector<double> values(std::size_t(hx) * hy);
  for_chunks(hx, line_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      for (int j = 0; j < hy; ++j)
        values[i * hy + j] = kernel(int(i), j) / (double(mx) * my);
  });
  transform_even(values.data(), my, 1, hx, hy);
  transform_even(values.data(), mx, hy, hy, 1);
  if (!filter)
    return values;

  std::vector<double> along_y(hy);
  for (int j = 0; j < hy; ++j)
    along_y[j] = filter(2 * std::numbers::pi * j / my);
  for (int i = 0; i < hx; ++i) {
    const double along_x = filter(2 * std::numbers::pi * i / mx);
    for (int j = 0; j < hy; ++j)
      values[std::size_t(i) * hy + j] *= along_x * along_y[j];
  }
  return values;
}

} // namespace

/// An even kernel wraps onto itself, so a period of 2(n - 1) is enough. FFTW's estimated plans
/// are quickest on a power of two times a small odd factor.
Extent Extent::padded(int count, int spare) {
  int best = std::numeric_limits<int>::max();
  for (const int odd : {1, 3, 5, 9, 15, 25}) {
    int size = 4 * odd;
    while (size < 2 * (count + spare - 1))
      size *= 2;
    best = std::min(best, size);
  }
  return {count, best};
}

bool Extent::is_quick_period(int count) {
  if (count % 4 != 0)
    return false;
  for (const int prime : {2, 3, 5, 7})
    while (count % prime == 0)
      count /= prime;
  return count == 1;
}

void transform_even(double *values, int size, std::size_t stride, std::size_t count,
                    std::size_t distance) {
  AlignedVector<double> sample(size);
  AlignedVector<std::complex<double>> sample_wave(size / 2 + 1);
  const auto plan = make_plan<double>([&] {
    return fftw_plan_dft_r2c_1d(size, sample.data(), as_fftw(sample_wave.data()), FFTW_ESTIMATE);
  });
  for_chunks(count, line_chunk, [&](std::size_t begin, std::size_t end) {
    auto *line = scratch<double>(size);
    auto *wave = scratch<std::complex<double>>(size / 2 + 1);
    for (std::size_t n = begin; n < end; ++n) {
      double *first = values + n * distance;
      for (int k = 0; k < size; ++k)
        line[k] = first[std::min(k, size - k) * stride];
      fftw_execute_dft_r2c(plan.get(), line, as_fftw(wave));
      for (int k = 0; k <= size / 2; ++k)
        first[k * stride] = wave[k].real();
    }
  });
}

template <class Real>
Convolution<Real>::Convolution(const Extent &x, const Extent &y,
                               const std::vector<std::function<double(int, int)>> &kernels,
                               const std::function<double(double)> &filter)
    : ny(y.count), mx(x.period), my(y.period), blocks(mx / 2 / block + 1),
      centring_x(centring_phases<Real>(x)), centring_y(centring_phases<Real>(y)) {
  for (const auto &kernel : kernels) {
    const std::vector<double> values = spectrum_of(kernel, mx, my, filter);
    spectra.emplace_back(values.begin(), values.end());
  }

  // Estimated plans cost nothing and give the same round-off in every run.
  using F = Fftw<Real>;
  AlignedVector<Real> line(mx);
  Buffer first(std::max(mx, my)), second(my);
  auto *a = as_fftw(first.data()), *b = as_fftw(second.data());
  row_forward = make_plan<Real>([&] { return F::plan_forward(mx, line.data(), a, FFTW_ESTIMATE); });
  row_backward =
      make_plan<Real>([&] { return F::plan_backward(mx, a, line.data(), FFTW_ESTIMATE); });
  column_forward =
      make_plan<Real>([&] { return F::plan_complex(my, a, b, FFTW_FORWARD, FFTW_ESTIMATE); });
  column_backward =
      make_plan<Real>([&] { return F::plan_complex(my, a, b, FFTW_BACKWARD, FFTW_ESTIMATE); });
}

template <class Real>
void Convolution<Real>::filter_columns(int first, const std::vector<int> &sources,
                                       const std::vector<int> &targets, std::complex<Real> *stored,
                                       bool inverse) const {
  // The pitch keeps columns aligned, and off each other's cache sets.
  constexpr std::size_t alignment = 8;
  const std::size_t pitch = ((my + alignment - 1) / alignment + 1) * alignment;
  const std::size_t hy = my / 2 + 1;
  auto *columns = scratch<std::complex<Real>>((block + 1) * pitch);
  auto *wave = columns + block * pitch;
  std::fill_n(reinterpret_cast<Real *>(columns), 2 * block * pitch, Real(0));
  for (const std::size_t iy : sources)
    for (int b = 0; b < block; ++b)
      std::memcpy(columns + b * pitch + iy, stored + iy * block + b, sizeof *stored);
  for (int b = 0; b < block && first + b <= mx / 2; ++b) {
    Fftw<Real>::complex(column_forward.get(), as_fftw(columns + b * pitch), as_fftw(wave));
    const std::size_t column = (first + b) * hy;
    const std::vector<Real> &spectrum = spectra[0];
    const Real *factors = &spectrum[column];
    if (inverse) {
      Real *inverted = scratch<Real>(hy);
      // A floor under the spectrum keeps the inverse positive definite.
      const Real floor = std::abs(spectrum.back()) / 4;
      for (std::size_t k = 0; k < hy; ++k)
        inverted[k] = spectrum[0] * floor / std::max(factors[k], floor);
      factors = inverted;
    }
    if (spectra.size() == 1)
      multiply(reinterpret_cast<Real *>(wave), factors, my);
    else
      multiply_with_images<Real>(
          reinterpret_cast<Real *>(wave), my,
          {factors, &spectra[1][column], &spectra[2][column], &spectra[3][column]},
          centring_x[first + b], reinterpret_cast<const Real *>(centring_y.data()));
    Fftw<Real>::complex(column_backward.get(), as_fftw(wave), as_fftw(columns + b * pitch));
  }
  for (const std::size_t iy : targets)
    for (int b = 0; b < block; ++b)
      std::memcpy(stored + iy * block + b, columns + b * pitch + iy, sizeof *stored);
}

template <class Real>
void Convolution<Real>::apply(const RowAccess<Real> &rows, Buffer &buffer, bool inverse) const {
  // The half-transformed field is stored as [block of columns][row][column].
  const std::size_t slab = std::size_t(ny | 1) * block;
  const std::size_t row_chunk = 1 + row_values / mx;
  const std::size_t padded = std::size_t(blocks) * block;
  const std::size_t bytes = block * sizeof(buffer[0]);
  if (buffer.size() < slab * blocks)
    buffer.resize(slab * blocks);

  std::vector<char> loaded(ny);
  for_chunks(ny, row_chunk, [&](std::size_t begin, std::size_t end) {
    auto *line = scratch<Real>(mx + slack);
    auto *wave = scratch<std::complex<Real>>(padded);
    for (std::size_t iy = begin; iy < end; ++iy) {
      if (iy == begin || loaded[iy - 1] != 0)
        std::fill_n(line, mx + slack, Real(0));
      if (!rows.load(int(iy), line))
        continue;
      loaded[iy] = 1;
      Fftw<Real>::forward(row_forward.get(), line, as_fftw(wave));
      for (std::size_t b = 0; b < std::size_t(blocks); ++b)
        std::memcpy(&buffer[b * slab + iy * block], wave + b * block, bytes);
    }
  });

  std::vector<int> sources, targets;
  for (int iy = 0; iy < ny; ++iy) {
    if (loaded[iy] != 0)
      sources.push_back(iy);
    if (rows.wanted(iy))
      targets.push_back(iy);
  }
  for_chunks(blocks, 1 + column_values / my, [&](std::size_t begin, std::size_t end) {
    for (std::size_t b = begin; b < end; ++b)
      filter_columns(int(b) * block, sources, targets, &buffer[b * slab], inverse);
  });

  for_chunks(targets.size(), row_chunk, [&](std::size_t begin, std::size_t end) {
    auto *line = scratch<Real>(mx + slack);
    auto *wave = scratch<std::complex<Real>>(padded);
    for (std::size_t k = begin; k < end; ++k) {
      const std::size_t iy = targets[k];
      for (std::size_t b = 0; b < std::size_t(blocks); ++b)
        std::memcpy(wave + b * block, &buffer[b * slab + iy * block], bytes);
      Fftw<Real>::backward(row_backward.get(), as_fftw(wave), line);
      rows.store(int(iy), line);
    }
  });
}

template class Convolution<float>;
template class Convolution<double>;

} // namespace asperity::bem
