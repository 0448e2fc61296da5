#include "solvers/conjugate_gradients.h"

#include "base/parallel.h"
#include "half_space/simd.h"

namespace asperity::bem {
namespace {

/// sum(a), a.b
ASPERITY_VECTORISED std::array<double, 2> sum_and_dot(const float *a, const float *b,
                                                      std::size_t n) {
  double sum = 0, dot = 0;
#pragma omp simd reduction(+ : sum, dot)
  for (std::size_t k = 0; k < n; ++k) {
    sum += a[k];
    dot += a[k] * b[k];
  }
  return {sum, dot};
}

std::array<double, 2> sum_and_dot(const Floats &a, const Floats &b) {
  return sum_chunks<2>(a.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
    return sum_and_dot(a.data() + begin, b.data() + begin, end - begin);
  });
}

ASPERITY_VECTORISED void turn(float *__restrict direction, float beta, const float *guess,
                              float share, const float *uniform, std::size_t n) {
  for (std::size_t k = 0; k < n; ++k)
    direction[k] = guess[k] - share * uniform[k] + beta * direction[k];
}

struct Move {
  const float *direction, *image, *mask;
  float step, approach;
};

/// Takes the move, leaves minus the gap of the free cells in `residual`, and measures the errors.
ASPERITY_VECTORISED std::array<double, 2> advance(const Move &move, Increment &increment,
                                                  float *residual, std::size_t begin,
                                                  std::size_t end) {
  float *force = increment.force.data(), *gap = increment.gap.data();
  const float *lower = increment.lower.data(), *upper = increment.upper.data();
  const Move m = move;
  float free = 0, bounds = 0;
#pragma omp simd reduction(+ : free, bounds)
  for (std::size_t k = begin; k < end; ++k) {
    const float f = force[k] += m.step * m.direction[k];
    const float w = gap[k] += m.step * m.image[k] - m.approach;
    const float r = residual[k] = -w * m.mask[k];
    const float low = lower[k] - f, high = upper[k] - f, wish = -w - r;
    const float above = wish > low ? wish : low, needed = above < high ? above : high;
    free += r * r;
    bounds += needed * needed;
  }
  return {free, bounds};
}

Increment::Errors advance(const Move &move, Increment &increment, Floats &residual) {
  const auto sums =
      sum_chunks<2>(residual.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
        return advance(move, increment, residual.data(), begin, end);
      });
  increment.approach += move.approach;
  return {sums[0], sums[1]};
}

} // namespace

void ConjugateGradients::restart(const Problem &next, const Floats &free) {
  problem = next;
  mask = &free;
  previous = 0;
  for (Floats *vector : {&residual, &guess, &direction, &image, &uniform})
    vector->resize(free.size());
  // The local preconditioner misses the window's own compliance and the load's slope. Both are
  // of rank one, so Sherman and Morrison's formula puts them in.
  const double slope = problem.slope + set.half_space.punch_compliance;
  uniform_weight = 0;
  if (slope > 0) {
    set.precondition(free, free, uniform);
    uniform_sum = sum_and_dot(uniform, free)[0];
    uniform_weight = uniform_sum > 0 ? 1 / (uniform_sum + 1 / slope) : 0;
  }
}

void ConjugateGradients::shift_forces(Floats &shift, double defect, Increment &increment) {
  const auto [sum, square] = sum_and_dot(shift, shift);
  double approach = 0, spread = 0;
  if (problem.force_controlled())
    spread = (defect - sum) * uniform_weight;
  else if (approach = defect - problem.slope * sum; problem.slope > 0)
    spread = approach /= 1 + problem.slope * uniform_sum;
  for (std::size_t k = 0; spread != 0 && k < shift.size(); ++k)
    shift[k] += float(spread) * uniform[k];
  const bool moved = square > 0 || spread != 0;
  if (moved)
    set.displace(shift, problem.diagonal, image);
  if (problem.force_controlled()) // the approach is the multiplier: the free cells' mean gap
    approach = uniform_weight * (sum_and_dot(uniform, increment.gap)[1] +
                                 (moved ? sum_and_dot(uniform, image)[1] : 0));
  advance({shift.data(), image.data(), mask->data(), moved ? 1.0F : 0.0F, float(approach)},
          increment, residual);
}

bool ConjugateGradients::step(Increment &increment, Increment::Errors &errors) {
  set.precondition(residual, *mask, guess);
  const auto [guess_sum, plain_energy] = sum_and_dot(guess, residual);
  const double share = guess_sum * uniform_weight, energy = plain_energy - share * guess_sum;
  const float beta = previous > 0 ? float(energy / previous) : 0;
  previous = energy;
  for_chunks(guess.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
    turn(&direction[begin], beta, &guess[begin], float(share), &uniform[begin], end - begin);
  });
  set.displace(direction, problem.diagonal, image);
  const auto [sum, elastic] = sum_and_dot(direction, image);
  const double yield = problem.force_controlled() ? 0 : problem.slope * sum;
  const double curvature = elastic + yield * sum;
  if (curvature < 0.02 * elastic)
    return false;
  const double length = curvature > 0 && energy > 0 ? energy / curvature : 0;
  const double approach = problem.force_controlled()
                              ? length * uniform_weight * sum_and_dot(uniform, image)[1] - share
                              : -length * yield;
  errors = advance({direction.data(), image.data(), mask->data(), float(length), float(approach)},
                   increment, residual);
  return true;
}

} // namespace asperity::bem
