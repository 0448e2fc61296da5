// Defect correction. Each round measures the exact gaps wherever a cell could touch, picks the
// cells that matter, and solves for a correction on them with a cheap approximation of H.
#include "solvers/fast_solver.h"

#include "base/parallel.h"
#include "solvers/active_set.h"
#include "solvers/projected_gradient.h"

#include <fmt/format.h>

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr int most_rounds = 200;

/// Below this rate of the load the rates predict too long a step to be of use.
constexpr double least_predicting_rate = 1e-3;

/// A survey is cut into tasks of about this many cells.
constexpr std::size_t survey_chunk = 32768;

// Cells whose gap is within a margin join the working set. Only the cost depends on the margin.
/// Its least share of the approach, as a multiple of the tolerance and as a number.
constexpr double margin_per_tolerance = 1e4, widest_least_margin = 1e-4;
/// Its share of the predicted move, and of a wrong cell's mean error after a cold and a warm round.
constexpr double margin_of_move = 0.1, cold_margin = 0.1, warm_margin = 0.03;

/// While the set is too small for the load, the margin grows by this, from this share of the
/// heights' range.
constexpr double margin_growth = 3, least_widened_margin = 1e-3;

/// A gap is the difference of numbers as large as the approach, with this relative round-off.
constexpr double gap_round_off = 4e-15;
/// The load is met to this share of the tolerance, but not beyond round-off.
constexpr double load_share = 0.1, load_round_off = 1e-13;

/// A cold set is a guess, and too large to be worth a better solution than this.
constexpr double cold_goal = 0.03;
/// While the error is large the set will still change, so a correction aims at no less than this
/// share of the error's own share of the forces.
constexpr double early_goal_share = 0.1;
/// A correction aims at this share of the allowed error, so that the next survey passes.
constexpr double goal_share = 0.3;
/// A correction needs no survey if its error is this many times below the allowed one.
constexpr double survey_safety = 10;

/// After this many rounds, one that does not cut the error to the share `error_progress` is
/// cycling.
constexpr int patient_rounds = 8;
constexpr double error_progress = 0.9;
/// Cycling past this round under a negative slope means that the problem is ill-conditioned.
constexpr int hopeless_round = 20;

/// Follows the start's rates to the new load, which is exact until the contact set changes.
void predict(const Problem &problem, State &state) {
  if (state.rates.size() != state.cells.size())
    return;
  const double rate = std::accumulate(state.rates.begin(), state.rates.end(), 0.0);
  const double slope = problem.load_rate(rate);
  const double defect = problem.defect(state.approach, state.force());
  const double change = slope > least_predicting_rate ? defect / slope : 0;
  for (std::size_t k = 0; k < state.cells.size(); ++k)
    state.forces[k] = std::clamp(state.forces[k] + change * state.rates[k], 0.0, problem.cap);
  state.approach += change;
}

void drop_unloaded(State &state) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < state.cells.size(); ++k) {
    state.cells[kept] = state.cells[k];
    state.forces[kept] = state.forces[k];
    kept += state.forces[k] > 0 ? 1 : 0;
  }
  state.cells.resize(kept);
  state.forces.resize(kept);
}

struct Survey {
  double error = 0; // the norm of f - clamp(f - gap)
  double norm = 0;  // of the forces
  double wrong = 0; // cells that add to the error
};

/// Calls visit(cell, force, gap) for the covered cells of some rows, in order.
template <class Visit>
void visit_rows(const Terrain &terrain, DisplacementField &field, const State &state,
                std::size_t nx, std::size_t begin, std::size_t end, const Visit &visit) {
  auto loaded = std::lower_bound(state.cells.begin(), state.cells.end(), begin * nx);
  for (std::size_t iy = begin; iy < end; ++iy)
    for (const std::size_t first : field.segments(int(iy))) {
      const std::size_t last = std::min(first + Terrain::segment, (iy + 1) * nx);
      for (std::size_t cell = first; cell < last; ++cell) {
        double force = 0;
        if (loaded != state.cells.end() && *loaded == cell) {
          force = state.forces[loaded - state.cells.begin()];
          ++loaded;
        }
        visit(cell, force, terrain.depth[cell] + field[cell] - state.approach);
      }
    }
}

/// Evaluates the exact gaps of the cells down to `reach`, and keeps in the state the loaded cells
/// and those that may become so.
Survey survey(const Terrain &terrain, const Problem &problem, double reach, double margin,
              Workspace &workspace, State &state) {
  DisplacementField &field = workspace.field;
  const std::size_t nx = workspace.set.half_space.nx, ny = workspace.set.half_space.ny;
  const bool cold = state.cells.empty();
  field.evaluate(terrain, reach, state.cells, state.forces);
  for (const HeightLoss &lost : problem.losses)
    field[lost.cell] += lost.loss / terrain.scale;

  const std::size_t chunk = 1 + survey_chunk / nx;
  std::vector<State> parts((ny + chunk - 1) / chunk);
  const auto [error_squared, norm_squared,
              wrong] = sum_chunks<3>(ny, chunk, [&](std::size_t begin, std::size_t end) {
    State &part = parts[begin / chunk];
    double errors = 0, forces = 0, wrong_cells = 0;
    visit_rows(terrain, field, state, nx, begin, end, [&](std::size_t cell, double f, double gap) {
      if (f == 0 && (cold ? terrain.depth[cell] > reach : gap > margin))
        return;
      gap += problem.diagonal * f;
      const double error = std::clamp(gap, f - problem.cap, f);
      errors += error * error;
      forces += f * f;
      wrong_cells += error != 0 ? 1 : 0;
      part.cells.push_back(cell);
      part.forces.push_back(f);
      part.gaps.push_back(gap);
    });
    return std::array{errors, forces, wrong_cells};
  });

  state.cells.clear();
  state.forces.clear();
  state.gaps.clear();
  for (const State &part : parts) {
    state.cells.insert(state.cells.end(), part.cells.begin(), part.cells.end());
    state.forces.insert(state.forces.end(), part.forces.begin(), part.forces.end());
    state.gaps.insert(state.gaps.end(), part.gaps.begin(), part.gaps.end());
  }
  return {std::sqrt(error_squared), std::sqrt(norm_squared), wrong};
}

/// The increment counts in multiples of `unit`, which keeps it in the range of single precision.
void start_increment(const Problem &problem, const State &state, double unit,
                     Increment &increment) {
  const std::size_t n = state.cells.size();
  increment.force.assign(n, 0);
  increment.approach = 0;
  for (Floats *vector : {&increment.gap, &increment.lower, &increment.upper})
    vector->resize(n);
  const double factor = 1 / unit;
  for_chunks(n, set_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      increment.gap[k] = float(state.gaps[k] * factor);
      increment.lower[k] = float(-state.forces[k] * factor);
      increment.upper[k] = float((problem.cap - state.forces[k]) * factor);
    }
  });
}

void add_increment(const Problem &problem, const Increment &increment, double unit, State &state) {
  for_chunks(state.cells.size(), set_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      const float change = increment.force[k];
      if (change <= increment.lower[k])
        state.forces[k] = 0;
      else if (change >= increment.upper[k])
        state.forces[k] = problem.cap;
      else
        state.forces[k] = std::clamp(state.forces[k] + unit * change, 0.0, problem.cap);
    }
  });
  state.approach += unit * increment.approach;
}

/// Drops the unloaded cells, and gives the others the start's rates as a guess at their own.
void finish(const State &start, State &state) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < state.cells.size(); ++k)
    if (state.forces[k] > 0)
      state.gaps[kept++] = state.gaps[k];
  state.gaps.resize(kept);
  drop_unloaded(state);
  state.rates.assign(state.cells.size(), 0);
  std::size_t old = 0;
  for (std::size_t k = 0; k < state.cells.size(); ++k) {
    while (old < start.rates.size() && start.cells[old] < state.cells[k])
      ++old;
    if (old < start.rates.size() && start.cells[old] == state.cells[k])
      state.rates[k] = start.rates[old];
  }
}

/// A bound on how far the increment moves any gap, since no entry of H passes the number of images.
double greatest_move(const Increment &increment, double unit, int images) {
  double sum = std::abs(increment.approach);
  for (const float change : increment.force)
    sum += images * double(std::abs(change));
  return unit * sum;
}

/// Corrects the state round by round. False if the problem is too ill-conditioned for that.
bool correct(const Terrain &terrain, const Problem &problem, double predicted_move,
             Workspace &workspace, State &state) {
  WorkingSet &set = workspace.set;
  const double least_margin =
      std::min(margin_per_tolerance * problem.tolerance, widest_least_margin);
  double margin = std::max(margin_of_move * predicted_move, least_margin * state.approach);
  double best = infinity;
  for (int round = 0; round < most_rounds; ++round) {
    // Measure the exact gaps.
    const bool cold = round == 0 && state.cells.empty();
    const double force = state.force();
    const double likely = cold ? terrain.likely_depth(problem, set.half_space.punch_compliance) : 0;
    if (problem.slope <= 0)
      state.approach = problem.target - problem.slope * force;
    else if (cold)
      state.approach = likely;
    const double reach = cold ? likely : state.approach + margin;
    const Survey found = survey(terrain, problem, reach, margin, workspace, state);

    const double defect = problem.slope > 0 ? problem.defect(state.approach, force) : 0;
    const double allowed = problem.tolerance * found.norm +
                           gap_round_off * std::abs(state.approach) * std::sqrt(found.wrong);
    const double allowed_defect =
        std::max(load_share * problem.tolerance, load_round_off) * problem.target;
    const bool complete = !cold || likely >= state.approach;
    if (complete && found.error <= allowed && std::abs(defect) <= allowed_defect)
      return true;
    if (state.cells.empty()) { // the load needs cells that lie deeper than the approach
      state.approach =
          std::max(2 * state.approach, problem.force_controlled() ? 1 : problem.target);
      continue;
    }

    if (problem.force_controlled() && double(state.cells.size()) * problem.cap <= problem.target) {
      margin = margin_growth * std::max(margin, least_widened_margin); // they cannot carry it
      drop_unloaded(state);
      continue;
    }

    // Solve for a correction on the cells that the survey kept.
    set.select(state.cells);
    const double force_defect = defect / problem.load_rate(1);
    const double unit = std::max(
        {found.error, allowed, std::abs(force_defect) / std::sqrt(double(state.cells.size()))});
    if (unit == 0)
      continue;
    const double early_goal =
        cold ? cold_goal : std::min(cold_goal, early_goal_share * unit / found.norm);
    const double goal = std::max({early_goal, set.accuracy(), goal_share * allowed / unit});
    Increment &increment = workspace.increment;
    start_increment(problem, state, unit, increment);
    // The active sets may also cycle from round to round, each within its own working set.
    const bool cycling = round > patient_rounds && unit > error_progress * best;
    best = round < 2 ? infinity : std::min(best, unit);
    const Outcome outcome = cycling ? Outcome::stalled
                                    : solve_by_active_sets(problem, defect / unit, goal,
                                                           workspace.gradients, increment);
    // Under a force that only yielding cells carry, the approach is not unique.
    const bool may_be_flat = problem.force_controlled() && problem.cap < infinity;
    const bool hopeless = cycling && round > hopeless_round && (problem.slope < 0 || may_be_flat);
    if (outcome == Outcome::ill_conditioned || hopeless)
      return false;
    if (outcome == Outcome::stalled) {
      start_increment(problem, state, unit, increment);
      solve_by_projected_gradients(problem, defect / unit, goal, set, increment);
    }
    add_increment(problem, increment, unit, state);

    // A last correction needs no further survey if the product's error is far below the tolerance
    // and it cannot have reached a cell outside the set. Flattening needs the exact gaps.
    const bool trusted = !cold && outcome == Outcome::solved && problem.cap == infinity &&
                         survey_safety * set.accuracy() * unit <= allowed;
    if (trusted && greatest_move(increment, unit, set.half_space.influence.images()) <= margin) {
      if (problem.slope <= 0)
        state.approach = problem.target - problem.slope * state.force();
      return true;
    }
    drop_unloaded(state);
    const double share = cold ? cold_margin : warm_margin;
    margin = std::max(share * unit / std::sqrt(std::max(1.0, found.wrong)),
                      least_margin * state.approach);
  }
  throw ConvergenceError(
      fmt::format("The micro contact problem did not converge in {} rounds. Loosen its "
                  "tolerance, or check the scan for a unit mistake.",
                  most_rounds));
}

} // namespace

bool solve_fast(const Terrain &terrain, const Problem &problem, Workspace &workspace,
                State &state) {
  const State start{.cells = state.cells, .rates = state.rates, .approach = state.approach};
  predict(problem, state);
  drop_unloaded(state);

  workspace.set.products = 0;
  const double predicted_move = std::abs(state.approach - start.approach);
  const bool solved = correct(terrain, problem, predicted_move, workspace, state);
  state.iterations += workspace.set.products;
  if (solved)
    finish(start, state);
  return solved;
}

} // namespace asperity::bem
