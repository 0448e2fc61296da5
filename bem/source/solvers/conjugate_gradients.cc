// Solves (H + diagonal) f - approach = -gap on the free cells. The load ties the approach to the
// sum of the forces, which adds a term of rank one to the matrix. Under force control that term is
// infinite: the steps then keep the sum, and the approach is its Lagrange multiplier.
#include "solvers/conjugate_gradients.h"

#include "base/parallel.h"
#include "half_space/simd.h"

namespace asperity::bem {
namespace {

/// Below this share of the elastic curvature, single precision cannot resolve the step.
constexpr double least_curvature = 0.02;

struct Sums {
  double sum; ///< of the first vector
  double dot; ///< of both
};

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

Sums sum_and_dot(const Floats &a, const Floats &b) {
  const auto [sum, dot] =
      sum_chunks<2>(a.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
        return sum_and_dot(a.data() + begin, b.data() + begin, end - begin);
      });
  return {sum, dot};
}

/// The next search direction, from the preconditioned residual `guess` less its rank-one part.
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
    const float new_force = force[k] + m.step * m.direction[k];
    const float new_gap = gap[k] + (m.step * m.image[k] - m.approach);
    const float free_error = -new_gap * m.mask[k];
    force[k] = new_force;
    gap[k] = new_gap;
    residual[k] = free_error;

    // The move that a fixed cell's gap asks for, or that brings a free cell within its bounds.
    const float wish = -new_gap - free_error;
    const float low = lower[k] - new_force;
    const float high = upper[k] - new_force;
    const float above = wish > low ? wish : low;
    const float needed = above < high ? above : high;
    free += free_error * free_error;
    bounds += needed * needed;
  }
  return {free, bounds};
}

Increment::Errors advance(const Move &move, Increment &increment, Floats &residual) {
  const auto [free, bounds] =
      sum_chunks<2>(residual.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
        return advance(move, increment, residual.data(), begin, end);
      });
  increment.approach += move.approach;
  return {free, bounds};
}

} // namespace

void ConjugateGradients::restart(const Problem &next, const Floats &free) {
  problem = next;
  mask = &free;
  previous = 0;
  for (Floats *vector : {&residual, &guess, &direction, &image, &uniform})
    vector->resize(free.size());
  // The preconditioner misses the window's own compliance and the load's slope. Both are
  // of rank one, so Sherman and Morrison's formula puts them in.
  const double slope = problem.slope + set.half_space.punch_compliance;
  uniform_weight = 0;
  set.set_free(free, uniform);
  if (slope > 0) {
    uniform_sum = sum_and_dot(uniform, free).sum;
    uniform_weight = uniform_sum > 0 ? 1 / (uniform_sum + 1 / slope) : 0;
  }
}

void ConjugateGradients::shift_forces(Floats &shift, double defect, Increment &increment) {
  const auto [sum, square] = sum_and_dot(shift, shift);

  // What the load still needs goes into the approach, and into forces spread over the free cells.
  double approach = 0, spread = 0;
  if (problem.force_controlled()) {
    spread = (defect - sum) * uniform_weight;
  } else if (problem.slope > 0) {
    approach = (defect - problem.slope * sum) / (1 + problem.slope * uniform_sum);
    spread = approach;
  } else {
    approach = defect - problem.slope * sum;
  }
  if (spread != 0)
    for (std::size_t k = 0; k < shift.size(); ++k)
      shift[k] += float(spread) * uniform[k];

  const bool moved = square > 0 || spread != 0;
  if (moved)
    set.displace(shift, problem.diagonal, image);
  if (problem.force_controlled()) { // the approach is the multiplier: the free cells' mean gap
    const double gap_change = moved ? sum_and_dot(uniform, image).dot : 0;
    approach = uniform_weight * (sum_and_dot(uniform, increment.gap).dot + gap_change);
  }
  advance({shift.data(), image.data(), mask->data(), moved ? 1.0F : 0.0F, float(approach)},
          increment, residual);
}

bool ConjugateGradients::step(Increment &increment, Increment::Errors &errors) {
  set.precondition(residual, *mask, guess);
  const auto [guess_sum, plain_energy] = sum_and_dot(guess, residual);
  const double share = guess_sum * uniform_weight;
  const double energy = plain_energy - share * guess_sum;
  const float beta = previous > 0 ? float(energy / previous) : 0;
  previous = energy;
  for_chunks(guess.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
    turn(&direction[begin], beta, &guess[begin], float(share), &uniform[begin], end - begin);
  });

  set.displace(direction, problem.diagonal, image);
  const auto [sum, elastic] = sum_and_dot(direction, image);
  const double yield = problem.force_controlled() ? 0 : problem.slope * sum;
  const double curvature = elastic + yield * sum;
  if (curvature < least_curvature * elastic)
    return false;

  const double length = curvature > 0 && energy > 0 ? energy / curvature : 0;
  const double approach = problem.force_controlled()
                              ? length * uniform_weight * sum_and_dot(uniform, image).dot - share
                              : -length * yield;
  errors = advance({direction.data(), image.data(), mask->data(), float(length), float(approach)},
                   increment, residual);
  return true;
}

} // namespace asperity::bem
