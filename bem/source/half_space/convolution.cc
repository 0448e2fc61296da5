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

/// The work in one task of a parallel loop: values of rows, and values of a column.
constexpr std::size_t row_values = 16384, column_values = 1024;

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

/// Into the order of MirrorFilter::place_of, for an even count.
template <class Real>
ASPERITY_VECTORISED void reorder(const Real *__restrict from, Real *__restrict to,
                                 std::ptrdiff_t count) {
  for (std::ptrdiff_t k = 0; k < count / 2; ++k) {
    to[k] = from[2 * k];
    to[count - 1 - k] = from[2 * k + 1];
  }
}

template <class Real>
ASPERITY_VECTORISED void restore_order(const Real *__restrict from, Real *__restrict to,
                                       std::ptrdiff_t count) {
  for (std::ptrdiff_t k = 0; k < count / 2; ++k) {
    to[2 * k] = from[k];
    to[2 * k + 1] = from[count - 1 - k];
  }
}

} // namespace

template <class Real>
Convolution<Real>::Convolution(const Extent &x, const Extent &y,
                               const std::vector<std::function<double(int, int)>> &kernels,
                               const std::function<double(double)> &filter)
    : ny(y.count), mx(x.period), my(y.period), blocks(mx / 2 / block + 1),
      reorders(kernels.size() > 1 && !x.is_padded()) {
  if (kernels.size() > 1) {
    mirrors.emplace(x, y, kernels, filter);
  } else {
    const std::vector<double> values = spectrum_of(kernels[0], mx, my, filter);
    spectrum.assign(values.begin(), values.end());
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
  auto *columns = scratch<std::complex<Real>>((block + 1) * pitch);
  auto *wave = columns + block * pitch;
  std::fill_n(reinterpret_cast<Real *>(columns), 2 * block * pitch, Real(0));
  const auto place = [&](std::size_t iy) {
    return reorders ? MirrorFilter<Real>::place_of(iy, my) : iy;
  };
  for (const std::size_t iy : sources)
    for (int b = 0; b < block; ++b)
      std::memcpy(columns + b * pitch + place(iy), stored + iy * block + b, sizeof *stored);
  for (int b = 0; b < block && first + b <= mx / 2; ++b) {
    Fftw<Real>::complex(column_forward.get(), as_fftw(columns + b * pitch), as_fftw(wave));
    if (mirrors)
      mirrors->apply(first + b, wave);
    else
      multiply(reinterpret_cast<Real *>(wave), factors_of(first + b, inverse), my);
    Fftw<Real>::complex(column_backward.get(), as_fftw(wave), as_fftw(columns + b * pitch));
  }
  for (const std::size_t iy : targets)
    for (int b = 0; b < block; ++b)
      std::memcpy(stored + iy * block + b, columns + b * pitch + place(iy), sizeof *stored);
}

template <class Real> const Real *Convolution<Real>::factors_of(int column, bool inverse) const {
  const std::size_t hy = my / 2 + 1;
  const Real *factors = &spectrum[column * hy];
  if (!inverse)
    return factors;
  Real *inverted = scratch<Real>(hy);
  // A floor under the spectrum keeps the inverse positive definite.
  const Real floor = std::abs(spectrum.back()) / 4;
  for (std::size_t k = 0; k < hy; ++k)
    inverted[k] = spectrum[0] * floor / std::max(factors[k], floor);
  return inverted;
}

/// The line is zero, and has room for a second one behind it.
template <class Real>
bool Convolution<Real>::load_row(const RowAccess<Real> &rows, int iy, Real *line) const {
  if (!reorders)
    return rows.load(iy, line);
  Real *in_order = line + mx;
  std::fill_n(in_order, mx, Real(0));
  if (!rows.load(iy, in_order))
    return false;
  reorder(in_order, line, mx);
  return true;
}

template <class Real>
void Convolution<Real>::store_row(const RowAccess<Real> &rows, int iy, Real *line) const {
  if (reorders)
    restore_order(line, line + mx, mx);
  rows.store(iy, reorders ? line + mx : line);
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
    auto *line = scratch<Real>(2 * mx);
    auto *wave = scratch<std::complex<Real>>(padded);
    for (std::size_t iy = begin; iy < end; ++iy) {
      if (iy == begin || loaded[iy - 1] != 0)
        std::fill_n(line, mx, Real(0));
      if (!load_row(rows, int(iy), line))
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
    auto *line = scratch<Real>(2 * mx);
    auto *wave = scratch<std::complex<Real>>(padded);
    for (std::size_t k = begin; k < end; ++k) {
      const std::size_t iy = targets[k];
      for (std::size_t b = 0; b < std::size_t(blocks); ++b)
        std::memcpy(wave + b * block, &buffer[b * slab + iy * block], bytes);
      Fftw<Real>::backward(row_backward.get(), as_fftw(wave), line);
      store_row(rows, int(iy), line);
    }
  });
}

template class Convolution<float>;
template class Convolution<double>;

} // namespace asperity::bem
