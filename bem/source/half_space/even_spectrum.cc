#include "half_space/even_spectrum.h"

#include "base/parallel.h"
#include "half_space/fft.h"

#include <limits>
#include <numbers>

namespace asperity::bem {
namespace {

constexpr std::size_t line_chunk = 32;

} // namespace

/// An even kernel wraps onto itself, so a period of 2(n - 1) is enough. FFTW's estimated plans
/// are quickest on a power of two times a small odd factor.
Extent Extent::padded(int count, int spare) {
  int best = std::numeric_limits<int>::max();
  for (const int odd : {1, 3, 5, 9, 15, 25}) {
    int size = 4 * odd;
    while (size < std::max(2 * (count + spare - 1), count + 1))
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

} // namespace asperity::bem
