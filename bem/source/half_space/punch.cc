// Solves H f = u on all measured cells, with no bounds on f: conjugate gradients, preconditioned
// by the inverse of the periodic kernel. With u = 1 this is the flat punch.
#include "base/parallel.h"
#include "half_space/half_space.h"
#include "interrupt.h"

#include <cmath>
#include <optional>

namespace asperity::bem {
namespace {

constexpr std::size_t chunk = 16384;
constexpr int most_iterations = 2000;

/// The residual's energy must fall by this factor, which leaves twelve digits in the forces.
constexpr double energy_reduction = 1e-24;

double dot(const std::vector<double> &a, const std::vector<double> &b) {
  return sum_chunks<1>(a.size(), chunk, [&](std::size_t begin, std::size_t end) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = begin; i < end; ++i)
      sum += a[i] * b[i];
    return std::array{sum};
  })[0];
}

} // namespace

std::vector<double> bonded_forces(const HalfSpace &half_space, std::vector<double> displacement) {
  std::vector<double> residual = std::move(displacement);
  const std::size_t n = residual.size();
  std::vector<std::uint32_t> holes;
  for (std::size_t i = 0; i < n; ++i)
    if (std::isnan(residual[i])) {
      holes.push_back(i);
      residual[i] = 0;
    }
  std::vector<double> forces(n), direction(n), image(n);
  Convolution<double>::Buffer buffer;
  // The padded kernel of a window that repeats has no useful inverse, so a punch's stands in.
  std::optional<Convolution<double>> of_punch;
  if (!is_punch(half_space.influence.kernel))
    of_punch.emplace(Extent::padded(half_space.nx), Extent::padded(half_space.ny),
                     std::vector<OffsetFunction>{
                         Influence(Kernel::love, {1, 1, 1, half_space.influence.aspect()})});
  const auto convolve = [&](const std::vector<double> &field, bool inverse) {
    const Convolution<double> &used = inverse && of_punch ? *of_punch : half_space.convolution;
    apply_to_field(used, half_space.nx, field, image, buffer, inverse);
    for (const std::uint32_t hole : holes)
      image[hole] = 0;
  };

  double first = 0, previous = 0;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    poll_interrupt();
    convolve(residual, true);
    const double energy = dot(residual, image);
    if (iteration == 0)
      first = energy;
    if (energy <= energy_reduction * first)
      return forces;
    const double beta = iteration == 0 ? 0 : energy / previous;
    previous = energy;
    for_chunks(n, chunk, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        direction[i] = image[i] + beta * direction[i];
    });
    convolve(direction, false);
    const double step = energy / dot(direction, image);
    for_chunks(n, chunk, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        forces[i] += step * direction[i];
        residual[i] -= step * image[i];
      }
    });
  }
  throw ConvergenceError("The flat punch did not converge. Check that the cells' two sides are in "
                         "the same unit.");
}

} // namespace asperity::bem
