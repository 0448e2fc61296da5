// A primal-dual active set method for the bounded problem on a working set. Each round sorts the
// cells into free ones and those at a bound, and runs conjugate gradients on the free ones.
#include "solvers/active_set.h"

#include "base/parallel.h"
#include "half_space/simd.h"

namespace asperity::bem {
namespace {

/// A round makes progress if it cuts the least squared error so far to this share.
constexpr double progress = 0.8;
constexpr int most_idle_rounds = 8;
constexpr int most_steps_per_round = 60;

/// Once the free cells' squared error is within this multiple of the bounds', a better set gains
/// more than another step.
constexpr double set_dominates = 2;

/// A free cell that passed a bound is fixed there; a fixed cell that its gap pulls inside is freed.
/// Returns the number of free cells, and of changes.
ASPERITY_VECTORISED std::array<double, 2> classify(const Increment &increment, float *mask,
                                                   float *shift, std::size_t begin,
                                                   std::size_t end) {
  const float *force = increment.force.data(), *gap = increment.gap.data();
  const float *lower = increment.lower.data(), *upper = increment.upper.data();
  float free = 0, changes = 0;
#pragma omp simd reduction(+ : free, changes)
  for (std::size_t k = begin; k < end; ++k) {
    // Selections in place of branches, so that the loop is vectorised.
    const float was = mask[k];
    const float low = lower[k] - force[k];
    const float high = upper[k] - force[k];
    const float above = low > 0 ? low : 0;
    const float inside = above < high ? above : high; // the move that brings it within bounds
    const float inwards = -low < high ? -gap[k] : gap[k];
    const float stays = inside == 0 ? 1.0F : 0.0F;
    const float enters = inwards >= 0 ? 1.0F : 0.0F;
    const float now = was * stays + (1 - was) * enters;
    mask[k] = now;
    shift[k] = was * inside;
    free += now;
    changes += (now - was) * (now - was);
  }
  return {free, changes};
}

/// Puts each fixed cell exactly on its bound, from which round-off may have moved it.
void snap(const Floats &mask, Increment &increment) {
  for (std::size_t k = 0; k < mask.size(); ++k) {
    const float f = increment.force[k], low = increment.lower[k], high = increment.upper[k];
    const float nearer_bound = f - low < high - f ? low : high;
    increment.force[k] = mask[k] != 0 ? f : nearer_bound;
  }
}

} // namespace

Outcome solve_by_active_sets(const Problem &problem, double defect, double goal,
                             ConjugateGradients &gradients, Increment &increment) {
  const std::size_t n = increment.force.size();
  Floats mask(n), shift(n);
  for (std::size_t k = 0; k < n; ++k)
    mask[k] = increment.lower[k] < 0 && increment.upper[k] > 0 ? 1 : 0;

  double best = infinity;
  for (int round = 0, idle = 0; idle < most_idle_rounds; ++round, ++idle) {
    const auto [free, changes] =
        sum_chunks<2>(n, set_chunk, [&](std::size_t begin, std::size_t end) {
          return classify(increment, mask.data(), shift.data(), begin, end);
        });
    if (free == 0 && problem.force_controlled())
      return Outcome::stalled;
    if (round == 0 || changes > 0) {
      gradients.restart(problem, mask);
      gradients.shift_forces(shift, round == 0 ? defect : 0, increment);
    }

    Increment::Errors errors;
    for (int step = 0; step < most_steps_per_round; ++step) {
      if (!gradients.step(increment, errors))
        return Outcome::ill_conditioned;
      if (errors.free + errors.bounds <= goal * goal) {
        snap(mask, increment);
        return Outcome::solved;
      }
      if (errors.free <= set_dominates * errors.bounds)
        break;
    }
    if (errors.free + errors.bounds < progress * best) {
      best = errors.free + errors.bounds;
      idle = 0;
    }
  }
  return Outcome::stalled;
}

} // namespace asperity::bem
