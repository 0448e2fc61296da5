// The unit of cost: what each product with the compliance matrix takes in a plain FFT solver.
#include "sides.h"

#include "base/stopwatch.h"

#include <fftw3.h>

#include <algorithm>
#include <memory>

namespace asperity::benchmark {
namespace {

bool has_only_small_factors(int size) {
  for (const int prime : {2, 3, 5})
    while (size % prime == 0)
      size /= prime;
  return size == 1;
}

} // namespace

double convolution_seconds(int side) {
  int padded = 2 * side;
  while (!has_only_small_factors(padded))
    padded += 2;
  const std::size_t cells = std::size_t(padded) * padded;
  const std::vector<double> kernel(std::size_t(padded / 2 + 1) * padded, 1.0 / double(cells));
  const std::shared_ptr<double[]> field(fftw_alloc_real(cells), fftw_free);
  const std::shared_ptr<fftw_complex[]> waves(fftw_alloc_complex(kernel.size()), fftw_free);
  const std::shared_ptr<fftw_plan_s> forward(
      fftw_plan_dft_r2c_2d(padded, padded, field.get(), waves.get(), FFTW_MEASURE),
      fftw_destroy_plan);
  const std::shared_ptr<fftw_plan_s> backward(
      fftw_plan_dft_c2r_2d(padded, padded, waves.get(), field.get(), FFTW_MEASURE),
      fftw_destroy_plan);
  return best_of_few([&] {
    const Stopwatch stopwatch;
    std::fill_n(field.get(), cells, 0.0);
    fftw_execute(forward.get());
    for (std::size_t k = 0; k < kernel.size(); ++k)
      for (double &part : waves[std::ptrdiff_t(k)])
        part *= kernel[k];
    fftw_execute(backward.get());
    return stopwatch.seconds();
  });
}

} // namespace asperity::benchmark
