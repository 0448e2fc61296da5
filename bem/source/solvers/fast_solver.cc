// Defect correction. Each round measures the exact gaps wherever a cell could touch, picks the
// cells that matter, and solves for a correction on them with a cheap approximation of H.
#include "solvers/fast_solver.h"

#include "base/parallel.h"
#include "solvers/active_set.h"
#include "solvers/projected_gradient.h"

#include <algorithm>

namespace asperity::bem {
namespace {

/// Follows the start's rates to the new load, which is exact until the contact set changes.
void predict(const Problem &problem, State &state) {
  if (state.rates.size() != state.cells.size())
    return;
  const double rate = std::accumulate(state.rates.begin(), state.rates.end(), 0.0);
  const double slope = problem.force_controlled() ? rate : 1 + problem.slope * rate;
  const double change = slope > 1e-3 ? problem.defect(state.approach, state.force()) / slope : 0;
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
    for (const std::size_t first : field.segments(int(iy)))
      for (std::size_t cell = first, last = std::min(first + Terrain::segment, (iy + 1) * nx);
           cell < last; ++cell) {
        const bool is_loaded = loaded != state.cells.end() && *loaded == cell;
        visit(cell, is_loaded ? state.forces[loaded++ - state.cells.begin()] : 0.0,
              terrain.depth[cell] + field[cell] - state.approach);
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

  const std::size_t chunk = 1 + 32768 / nx;
  std::vector<State> parts((ny + chunk - 1) / chunk);
  const auto sums = sum_chunks<3>(ny, chunk, [&](std::size_t begin, std::size_t end) {
    State &part = parts[begin / chunk];
    std::array<double, 3> sum{};
    visit_rows(terrain, field, state, nx, begin, end, [&](std::size_t cell, double f, double gap) {
      if (f == 0 && (cold ? terrain.depth[cell] > reach : gap > margin))
        return;
      gap += problem.diagonal * f;
      const double error = std::clamp(gap, f - problem.cap, f);
      sum = {sum[0] + error * error, sum[1] + f * f, sum[2] + (error != 0 ? 1 : 0)};
      part.cells.push_back(cell);
      part.forces.push_back(f);
      part.gaps.push_back(gap);
    });
    return sum;
  });
  state.cells.clear();
  state.forces.clear();
  state.gaps.clear();
  for (const State &part : parts) {
    state.cells.insert(state.cells.end(), part.cells.begin(), part.cells.end());
    state.forces.insert(state.forces.end(), part.forces.begin(), part.forces.end());
    state.gaps.insert(state.gaps.end(), part.gaps.begin(), part.gaps.end());
  }
  return {std::sqrt(sums[0]), std::sqrt(sums[1]), sums[2]};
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
      state.forces[k] = change <= increment.lower[k] ? 0
                        : change >= increment.upper[k]
                            ? problem.cap
                            : std::clamp(state.forces[k] + unit * change, 0.0, problem.cap);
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
  for (std::size_t k = 0, old = 0; k < state.cells.size() && old < start.rates.size();)
    if (start.cells[old] < state.cells[k])
      ++old;
    else if (++k; start.cells[old] == state.cells[k - 1])
      state.rates[k - 1] = start.rates[old];
}

/// A bound on how far the increment moves any gap, since no entry of H passes 1.
double greatest_move(const Increment &increment, double unit) {
  double sum = std::abs(increment.approach);
  for (const float change : increment.force)
    sum += std::abs(change);
  return unit * sum;
}

} // namespace

bool solve_fast(const Terrain &terrain, const Problem &problem, Workspace &workspace,
                State &state) {
  WorkingSet &set = workspace.set;
  const State start{state.cells, {}, {}, state.rates};
  const double start_approach = state.approach;
  predict(problem, state);
  drop_unloaded(state);
  set.products = 0;
  const double least_margin = std::min(1e4 * problem.tolerance, 1e-4);
  double margin = std::max(0.1 * std::abs(state.approach - start_approach),
                           least_margin * state.approach),
         best = infinity;
  for (int round = 0; round < 200; ++round) {
    const bool cold = round == 0 && state.cells.empty();
    const double force = state.force();
    const double likely = cold ? terrain.likely_depth(problem, set.half_space.punch_compliance) : 0;
    if (problem.slope <= 0)
      state.approach = problem.target - problem.slope * force;
    else if (cold)
      state.approach = likely;
    const Survey found =
        survey(terrain, problem, cold ? likely : state.approach + margin, margin, workspace, state);

    // A gap is the difference of numbers as large as the approach, which sets its round-off.
    const double defect = problem.slope > 0 ? problem.defect(state.approach, force) : 0;
    const double allowed =
        problem.tolerance * found.norm + 4e-15 * std::abs(state.approach) * std::sqrt(found.wrong);
    const double allowed_defect = std::max(0.1 * problem.tolerance, 1e-13) * problem.target;
    const bool complete = !cold || likely >= state.approach;
    if (complete && found.error <= allowed && std::abs(defect) <= allowed_defect) {
      finish(start, state);
      state.iterations += set.products;
      return true;
    }
    if (state.cells.empty()) { // the load needs cells that lie deeper than the approach
      state.approach =
          std::max(2 * state.approach, problem.force_controlled() ? 1 : problem.target);
      continue;
    }

    set.select(state.cells);
    const double force_defect = defect / (problem.force_controlled() ? 1 : 1 + problem.slope);
    const double unit = std::max(
        {found.error, allowed, std::abs(force_defect) / std::sqrt(double(state.cells.size()))});
    if (unit == 0)
      continue;
    // A cold set is a guess, and too large to be worth solving well.
    const double goal = std::max(cold ? 0.015 : set.accuracy(), 0.3 * allowed / unit);
    Increment &increment = workspace.increment;
    start_increment(problem, state, unit, increment);
    // The active sets may also cycle from round to round, each within its own working set.
    const bool cycling = round > 8 && unit > 0.9 * best;
    best = round < 2 ? infinity : std::min(best, unit);
    const Outcome outcome = cycling ? Outcome::stalled
                                    : solve_by_active_sets(problem, defect / unit, goal,
                                                           workspace.gradients, increment);
    if (outcome == Outcome::ill_conditioned || (cycling && round > 20 && problem.slope < 0)) {
      state.iterations += set.products;
      return false;
    }
    if (outcome == Outcome::stalled) {
      start_increment(problem, state, unit, increment);
      solve_by_projected_gradients(problem, defect / unit, goal, set, increment);
    }
    add_increment(problem, increment, unit, state);
    // A last correction needs no further survey if the product's error is far below the tolerance
    // and it cannot have reached a cell outside the set. Flattening needs the exact gaps.
    if (!cold && outcome == Outcome::solved && problem.cap == infinity &&
        10 * set.accuracy() * unit <= allowed && greatest_move(increment, unit) <= margin) {
      if (problem.slope <= 0)
        state.approach = problem.target - problem.slope * state.force();
      finish(start, state);
      state.iterations += set.products;
      return true;
    }
    drop_unloaded(state);
    margin = std::max((cold ? 0.1 : 0.03) * unit / std::sqrt(std::max(1.0, found.wrong)),
                      least_margin * state.approach);
  }
  throw ConvergenceError("The micro contact problem did not converge in 200 rounds. Loosen its "
                         "tolerance, or check the scan for a unit mistake.");
}

} // namespace asperity::bem
