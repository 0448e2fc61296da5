// The slow but sure way to solve the bounded problem on a working set: projected gradients with
// Nesterov's momentum, which restarts whenever it points uphill (O'Donoghue and Candes, 2015).
#include "solvers/projected_gradient.h"

#include <algorithm>

namespace asperity::bem {
namespace {

/// The caller's next survey judges what these iterations reach.
constexpr int most_iterations = 3000, most_projection_steps = 200;

/// Relative round-off of a sum of forces in single precision, and of the approach.
constexpr double sum_round_off = 1e-7, approach_round_off = 1e-12;

/// Sets force = clamp(wish + step * approach), with the approach that meets the load.
double project(const Problem &problem, double defect, const Floats &wish, double step,
               double approach, Increment &increment) {
  const double give = 1 / problem.slope;
  const double wanted = problem.force_controlled() ? defect : defect * give;
  RootRange bracket{-infinity, infinity};
  double stride = 0; // doubles while no cell is free to give a slope
  for (int iteration = 0; iteration < most_projection_steps; ++iteration) {
    double sum = 0, size = 0, free = 0;
    for (std::size_t k = 0; k < wish.size(); ++k) {
      const auto moved = float(wish[k] + step * approach);
      const float force = std::clamp(moved, increment.lower[k], increment.upper[k]);
      increment.force[k] = force;
      sum += force;
      size += std::abs(force);
      free += force == moved ? 1 : 0;
    }
    const double excess = sum + give * approach - wanted;
    if (excess > 0)
      bracket.above = approach;
    else
      bracket.below = approach;
    if (std::abs(excess) <= sum_round_off * size ||
        bracket.width() <= approach_round_off * std::abs(approach))
      break;

    stride = std::max(2 * stride, std::abs(excess) / step);
    const double rate = free * step + give;
    const double change = rate > 0 ? excess / rate : std::copysign(stride, excess);
    approach = bracket.confine(approach - change);
  }
  return approach;
}

} // namespace

void solve_by_projected_gradients(const Problem &problem, double defect, double goal,
                                  WorkingSet &set, Increment &increment) {
  const std::size_t n = increment.force.size();
  Floats ahead(n, 1), image(n), wish(n), previous(n);
  set.displace(ahead, problem.diagonal, image);
  const double step = 1 / *std::max_element(image.begin(), image.end()); // Gershgorin's bound

  ahead.assign(n, 0);
  for (int iteration = 0, streak = 0; iteration < most_iterations; ++iteration) {
    set.displace(ahead, problem.diagonal, image);
    for (std::size_t k = 0; k < n; ++k)
      wish[k] = ahead[k] - float(step) * (increment.gap[k] + image[k]);
    previous = increment.force;
    if (problem.slope > 0)
      increment.approach = project(problem, defect, wish, step, increment.approach, increment);
    else {
      increment.approach =
          defect - problem.slope * std::accumulate(ahead.begin(), ahead.end(), 0.0);
      for (std::size_t k = 0; k < n; ++k)
        increment.force[k] = std::clamp(wish[k] + float(step * increment.approach),
                                        increment.lower[k], increment.upper[k]);
    }

    double error = 0, uphill = 0;
    for (std::size_t k = 0; k < n; ++k) {
      const double gradient = (ahead[k] - increment.force[k]) / step;
      error += gradient * gradient;
      uphill += gradient * (increment.force[k] - previous[k]);
    }
    if (error <= goal * goal)
      return;

    streak = uphill > 0 ? 0 : streak + 1;
    const float momentum = float(streak) / float(streak + 3);
    for (std::size_t k = 0; k < n; ++k)
      ahead[k] = increment.force[k] + momentum * (increment.force[k] - previous[k]);
  }
}

} // namespace asperity::bem
