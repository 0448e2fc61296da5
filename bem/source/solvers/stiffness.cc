// The slope of the force over the approach with the contact set held: a flat punch on the loaded
// cells. Rounds in single precision are corrected by exact residuals.
#include "solvers/fast_solver.h"

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr int most_refinements = 30, most_steps_per_refinement = 200;

/// The first round cuts the residual to this share of the product's accuracy, the others to this
/// share of what it was.
constexpr double first_goal = 0.1, later_goal = 0.05;

/// The relative error of the term r.H^-1 r after such a round.
constexpr double remainder_accuracy = 0.01;

/// Floors under the tolerance, and under 1 - ck, that keep the goal above round-off.
constexpr double finest_tolerance = 1e-9, room_floor = 1e-6;

/// Above this tolerance a solve is rough, and its stiffness may be off by so many tolerances. One
/// round then mostly does, which aims at this share of the tolerance's root.
constexpr double rough_tolerance = 2e-5, rough_stiffness_error = 10, rough_goal = 0.1;

/// The share of a flat punch's compliance that is left to the loaded cells.
double room_at(double rate, const WorkingSet &set) {
  return std::max(1 - set.half_space.punch_compliance * rate, room_floor);
}

/// r.H^-1 r, by the preconditioner.
double likely_remainder(const std::vector<double> &residual, const Floats &mask, WorkingSet &set) {
  const Floats rounded(residual.begin(), residual.end());
  Floats forces(mask.size());
  set.precondition(rounded, mask, forces);
  return std::inner_product(residual.begin(), residual.end(), forces.begin(), 0.0);
}

/// k = sum(v) with (H + diagonal) v = 1 on the masked cells; `rates` holds a guess at v, then v.
/// For any v with the residual r, k = sum(v) + v.r + r.H^-1 r, so a rough v gives a precise k.
double total_rate(const Terrain &terrain, const State &state, const Floats &mask, double diagonal,
                  double tolerance, Workspace &workspace, Floats &rates) {
  const std::size_t n = mask.size();
  WorkingSet &set = workspace.set;
  Increment &increment = workspace.increment;
  increment.lower.assign(n, -std::numeric_limits<float>::infinity());
  increment.upper.assign(n, std::numeric_limits<float>::infinity());
  increment.gap.resize(n);
  Problem problem;
  problem.diagonal = diagonal;
  std::vector<double> v(n), residual(mask.begin(), mask.end());
  Floats shift(n);
  for (std::size_t k = 0; k < n; ++k)
    shift[k] = mask[k] * rates[k];

  const bool is_rough = tolerance > rough_tolerance;
  const double first_share =
      is_rough ? rough_goal * std::sqrt(tolerance) : first_goal * set.accuracy();
  double estimate = 0;
  for (int round = 0; round < most_refinements; ++round) {
    const double norm =
        std::sqrt(std::inner_product(residual.begin(), residual.end(), residual.begin(), 0.0));
    if (norm == 0)
      return estimate;
    const double unit = round == 0 ? 1 : norm;
    increment.force.assign(n, 0);
    for (std::size_t k = 0; k < n; ++k)
      increment.gap[k] = float(-residual[k] / unit);
    workspace.gradients.restart(problem, mask);
    workspace.gradients.shift_forces(shift, 0, increment);
    const double goal = (round == 0 ? first_share : later_goal) * norm / unit;
    Increment::Errors errors{infinity};
    for (int step = 0; step < most_steps_per_refinement && errors.free > goal * goal; ++step)
      workspace.gradients.step(increment, errors);

    double remainder = 0;
    for (std::size_t k = 0; k < n; ++k) {
      v[k] += unit * increment.force[k];
      rates[k] = float(v[k]);
      remainder += unit * increment.force[k] * residual[k];
    }
    // Near full contact 1 - ck magnifies the remainder's error.
    const double allowed =
        std::max(tolerance, finest_tolerance) * room_at(estimate, set) * estimate;
    if (round > 0 && remainder_accuracy * remainder <= allowed)
      return estimate + remainder;

    workspace.field.evaluate(terrain, -1, state.cells, v);
    estimate = 0;
    for (std::size_t k = 0; k < n; ++k) {
      residual[k] = mask[k] * (1 - workspace.field[state.cells[k]] - diagonal * v[k]);
      estimate += v[k] * (1 + residual[k]);
    }
    if (is_rough && likely_remainder(residual, mask, set) <=
                        rough_stiffness_error * tolerance * room_at(estimate, set) * estimate)
      return estimate;
    shift.assign(n, 0);
  }
  throw ConvergenceError("The contact stiffness did not converge. Loosen the micro problem's "
                         "tolerance.");
}

} // namespace

void compute_stiffness(const Terrain &terrain, const Problem &problem, Workspace &workspace,
                       State &state) {
  const std::size_t n = state.cells.size();
  const HalfSpace &half_space = workspace.set.half_space;
  workspace.set.select(state.cells);
  workspace.set.products = 0;
  Floats mask(n);
  for (std::size_t k = 0; k < n; ++k)
    mask[k] = state.forces[k] < problem.cap ? 1 : 0;
  const bool elastic = problem.diagonal == 0 && std::count(mask.begin(), mask.end(), 0.0F) == 0;
  const bool full = n == half_space.punch_forces.size();
  if (elastic && full) {
    state.rates.assign(half_space.punch_forces.begin(), half_space.punch_forces.end());
    state.tangent = 1 / half_space.punch_compliance;
  } else
    state.tangent = total_rate(terrain, state, mask, problem.diagonal, problem.tolerance, workspace,
                               state.rates);

  if (full) {
    state.stiffness = 1 / half_space.punch_compliance;
  } else if (elastic) {
    state.stiffness = state.tangent;
  } else {
    Floats rates(n);
    state.stiffness =
        total_rate(terrain, state, Floats(n, 1), 0, problem.tolerance, workspace, rates);
  }
  state.iterations += workspace.set.products;
}

} // namespace asperity::bem
