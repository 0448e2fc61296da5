// The public solver: checks a load, scales it, picks the algorithm, and scales the answer back.
#include "base/archive.h"
#include "base/fail.h"
#include "solvers/approach_search.h"
#include "solvers/edges.h"
#include "solvers/fast_solver.h"
#include "solvers/force_search.h"
#include "solvers/nnls.h"

#include <algorithm>

namespace asperity::bem {
namespace {

/// Cells whose sides differ by less than this share count as square.
constexpr double square_tolerance = 1e-6;

/// Where 1 - compliance * rate is below this, it is round-off and the contact is full.
constexpr double least_room = 1e-14;

/// From a start with less than this, a solve at a given closure is not tried directly.
constexpr double least_direct_room = 0.03;

constexpr int most_correction_passes = 10000;

/// A start is dropped if the load lies outside these multiples of its closure and its force,
/// because it then costs more than none.
struct Multiples {
  double closure, force;
};
constexpr Multiples lightest_useful{0.5, 0.05}, heaviest_useful{2, 3};

SolverSettings checked(const SolverSettings &settings, const Grid &grid) {
  require_positive(settings.modulus, "The modulus");
  if (settings.hardness != infinity)
    require_positive(settings.hardness, "The hardness");
  for (const double tolerance : {settings.tolerance, settings.correction_tolerance})
    if (!(tolerance > 0 && tolerance < 1))
      fail("The tolerance is {}. Give a relative tolerance between 0 and 1.", tolerance);
  if (settings.kernel == Kernel::arcsine && std::abs(grid.dy / grid.dx - 1) > square_tolerance)
    fail("The kernel \"arcsine\" needs square cells, and these are {:g} by {:g}. Use the kernel "
         "\"love\".",
         grid.dx, grid.dy);
  if (settings.algorithm == Algorithm::nnls && settings.hardness != infinity)
    fail("The solver \"nnls\" is elastic only, and the hardness is {:g}. Use the solver \"auto\".",
         settings.hardness);
  return settings;
}

std::uint64_t fingerprint_of(const State &state) {
  return fingerprint(bytes_of(std::span(state.cells)));
}

/// The sum of two lists that are sorted by cell.
std::vector<HeightLoss> merge(std::span<const HeightLoss> a, std::span<const HeightLoss> b) {
  std::vector<HeightLoss> sum;
  sum.reserve(a.size() + b.size());
  while (!a.empty() || !b.empty()) {
    const bool from_a = b.empty() || (!a.empty() && a.front().cell <= b.front().cell);
    std::span<const HeightLoss> &source = from_a ? a : b;
    const HeightLoss next = source.front();
    source = source.subspan(1);
    if (!sum.empty() && sum.back().cell == next.cell)
      sum.back().loss += next.loss;
    else
      sum.push_back(next);
  }
  return sum;
}

} // namespace

/// The elastic stiffness depends on the contact set alone, so it holds until that changes.
struct Solution::Hint {
  std::weak_ptr<const SharedGrid> grid;
  std::uint64_t set = 0; ///< the fingerprint of the cells
  double stiffness = 0;
};

struct ContactSolver::Implementation {
  Implementation(const Surface &surface, const SolverSettings &given)
      : surface(surface), settings(checked(with_edges(given, {&surface, 1}), surface.grid())),
        cells(surface.grid().cells()), shared(SharedGrid::find(surface.grid(), settings.kernel)),
        shared_terrain(Terrain::find(surface, shared->half_space)), terrain(*shared_terrain),
        compliance(shared->half_space.punch_compliance),
        lift(is_punch(settings.kernel) ? 0 : compliance),
        cell_stiffness(settings.modulus /
                       (surface.grid().dy * shared->half_space.influence.self_compliance())),
        cell_pressure(cell_stiffness * terrain.scale), full_closure(find_full_closure()) {
    shared->borrow(); // makes the first workspace
  }

  double find_full_closure() const;
  double closure_limit(std::span<const HeightLoss> losses) const;
  double pressure_limit() const {
    return settings.hardness * (double(terrain.measured) / double(cells));
  }
  Problem scaled(const Load &load) const;
  void check(const Load &load) const;
  State restore(const Solution *start, const Problem &problem) const;
  void solve(const Problem &problem, bool with_stiffness, State &state,
             const Solution *start = nullptr) const;
  bool recall_stiffness(const Solution *start, const Problem &problem, State &state) const;
  int iterate_correction(const Load &load, Problem problem, State &state) const;
  Solution report(const Load &load, const Problem &problem, const State &state) const;

  Surface surface;
  SolverSettings settings;
  std::size_t cells;
  std::shared_ptr<SharedGrid> shared;
  std::shared_ptr<const Terrain> shared_terrain;
  const Terrain &terrain;
  double compliance;                    // of the flat punch, scaled
  double lift;                          // the part of it that only the solvers see; see kernel.cc
  double cell_stiffness, cell_pressure; // one cell's pressure per length, and per scaled force
  double full_closure;
};

double ContactSolver::Implementation::find_full_closure() const {
  const HalfSpace &half_space = shared->half_space;
  if (terrain.measured == cells)
    return terrain.scale * compliance *
           std::inner_product(terrain.depth.begin(), terrain.depth.end(),
                              half_space.punch_forces.begin(), 0.0);
  // With every measured cell touching, f = approach * v - q. The last to touch sets the approach.
  std::vector<double> ones(cells), depth(cells);
  for (std::size_t i = 0; i < cells; ++i) {
    ones[i] = std::isinf(terrain.depth[i]) ? std::nan("") : 1;
    depth[i] = ones[i] * terrain.depth[i];
  }
  const auto v = bonded_forces(half_space, std::move(ones));
  const auto q = bonded_forces(half_space, std::move(depth));
  double approach = 0, force = 0;
  for (std::size_t i = 0; i < cells; ++i)
    if (v[i] > 0)
      approach = std::max(approach, q[i] / v[i]);
  for (std::size_t i = 0; i < cells; ++i)
    force += approach * v[i] - q[i];
  return terrain.scale * (approach - compliance * force);
}

double ContactSolver::Implementation::closure_limit(std::span<const HeightLoss> losses) const {
  if (terrain.measured < cells || settings.hardness != infinity)
    return infinity;
  double limit = full_closure;
  for (const HeightLoss &lost : losses)
    limit += lost.loss * compliance * shared->half_space.punch_forces.at(lost.cell);
  return limit;
}

void ContactSolver::Implementation::check(const Load &load) const {
  if (!std::isfinite(load.value) || !(load.series_compliance >= 0) || !(load.wear >= 0))
    fail("The load is {}, with series compliance {} and wear {}. Give finite numbers, the last two "
         "not negative.",
         load.value, load.series_compliance, load.wear);
  for (std::size_t k = 0; k < load.losses.size(); ++k) {
    const HeightLoss &lost = load.losses[k];
    const bool sorted = k == 0 || lost.cell > load.losses[k - 1].cell;
    if (lost.cell >= cells || !(lost.loss >= 0) || !sorted)
      fail("Cell {} has the height loss {}. Give losses of at least 0, sorted by cell, on this "
           "grid.",
           lost.cell, lost.loss);
  }

  if (load.control == Control::pressure && load.value < 0)
    fail("The pressure is {:g}, and contact carries no tension. Give 0 or more.", load.value);
  const double most = pressure_limit();
  if (load.control == Control::pressure && load.value >= most)
    fail("The pressure {:g} is at or above {:g}, the most that the hardness can carry. Give a "
         "lower pressure.",
         load.value, most);
  if (load.control != Control::closure || load.series_compliance > 0 || load.wear > 0)
    return;
  const double limit = closure_limit(load.losses);
  if (load.value > 0 && load.value >= limit)
    fail("The closure {:g} is at or past full contact, which this surface reaches at {:.9g}. Give "
         "a smaller closure, or control the pressure{}.",
         load.value, limit, lift > 0 ? "" : " or the approach");
}

Problem ContactSolver::Implementation::scaled(const Load &load) const {
  Problem problem{.target = load.value / terrain.scale,
                  .diagonal = load.wear * cell_stiffness,
                  .cap = settings.hardness / cell_pressure,
                  .losses = load.losses,
                  .tolerance = settings.tolerance};
  if (load.control == Control::closure)
    problem.slope = load.series_compliance * cell_stiffness / double(cells) - compliance;
  if (load.control == Control::pressure) {
    problem.slope = infinity;
    problem.target = load.value * double(cells) / cell_pressure;
  }
  return problem;
}

State ContactSolver::Implementation::restore(const Solution *start, const Problem &problem) const {
  State state;
  if (start == nullptr)
    return state;
  state.approach = start->approach / terrain.scale;
  for (const ContactCell &touching : start->contact)
    if (touching.cell < cells && std::isfinite(terrain.depth[touching.cell])) {
      state.cells.push_back(touching.cell);
      state.forces.push_back(
          touching.pressure >= settings.hardness ? problem.cap : touching.pressure / cell_pressure);
      state.rates.push_back(touching.rate);
    }

  const double force = state.force();
  state.approach += lift * force;
  const double closure = state.approach - compliance * force;
  const auto defect_at = [&](const Multiples &times) {
    return problem.defect(times.closure * closure + times.force * compliance * force,
                          times.force * force);
  };
  const bool overloaded = defect_at(lightest_useful) < 0;
  const bool underloaded = defect_at(heaviest_useful) > 0;
  return (overloaded || underloaded) && problem.losses.empty() ? State{} : state;
}

bool ContactSolver::Implementation::recall_stiffness(const Solution *start, const Problem &problem,
                                                     State &state) const {
  if (start == nullptr || !start->hint || !problem.elastic() ||
      start->hint->grid.lock() != shared || start->hint->set != fingerprint_of(state))
    return false;
  state.stiffness = start->hint->stiffness;
  state.tangent = state.stiffness;
  return true;
}

void ContactSolver::Implementation::solve(const Problem &problem, bool with_stiffness, State &state,
                                          const Solution *start) const {
  if (settings.algorithm == Algorithm::nnls)
    return search_approach(
        problem,
        [&](const Problem &inner, State &current) {
          solve_nnls(shared->half_space, terrain, inner, settings.nnls_memory, current);
        },
        state);
  const auto workspace = shared->borrow();
  const auto solve_inner = [&](const Problem &inner, State &current) {
    solve_fast(terrain, inner, *workspace, current);
    compute_stiffness(terrain, inner, *workspace, current);
  };
  const double limit = closure_limit(problem.losses) / terrain.scale;
  const bool has_limit = problem.elastic() && problem.slope == -compliance && limit < infinity;
  if (has_limit)
    state.tangent = std::accumulate(state.rates.begin(), state.rates.end(), 0.0);
  if (has_limit && problem.load_rate(state.tangent) < least_direct_room)
    return search_force(problem, limit, solve_inner, state);

  State attempt = state;
  if (solve_fast(terrain, problem, *workspace, attempt)) {
    state = std::move(attempt);
    if (with_stiffness && !recall_stiffness(start, problem, state))
      compute_stiffness(terrain, problem, *workspace, state);
    return;
  }

  // Near full contact the load cancels the curvature, so it is met by a series of other loads.
  state.iterations = attempt.iterations;
  if (has_limit)
    search_force(problem, limit, solve_inner, state);
  else
    search_approach(problem, solve_inner, state);
}

/// The paper's correction: approach <- closure + c * force, until the force settles.
int ContactSolver::Implementation::iterate_correction(const Load &load, Problem problem,
                                                      State &state) const {
  const double closure = problem.target;
  problem.slope = 0;
  double previous = 0;
  for (int passes = 1; passes <= most_correction_passes; ++passes) {
    solve(problem, false, state);
    const double force = state.force();
    const bool settled = std::abs(force - previous) <= settings.correction_tolerance * force;
    if (passes >= load.maximum_passes || (passes >= load.minimum_passes && settled)) {
      if (settings.algorithm != Algorithm::nnls)
        compute_stiffness(terrain, problem, *shared->borrow(), state);
      return passes;
    }
    previous = force;
    problem.target = closure + compliance * force;
  }
  throw ConvergenceError(
      fmt::format("The fixed-point correction did not converge in {} passes. Use the "
                  "exact correction.",
                  most_correction_passes));
}

Solution ContactSolver::Implementation::report(const Load &load, const Problem &problem,
                                               const State &state) const {
  const double force = state.force(), touching = double(state.cells.size());
  const auto slope = [&](double rate) {
    const double room = 1 - compliance * rate;
    return room > least_room ? rate / room * cell_stiffness / double(cells) : infinity;
  };
  Solution solution;
  solution.approach = state.approach * terrain.scale;
  solution.pressure = force * cell_pressure / double(cells);
  // Under a series compliance, the load less its share would cancel most of the closure's digits.
  solution.closure = load.control == Control::closure && (load.series_compliance == 0 || force == 0)
                         ? load.value
                         : (state.approach - compliance * force) * terrain.scale;
  if (lift > 0)
    solution.approach = solution.closure;
  solution.stiffness = state.cells.size() == cells ? infinity : slope(state.stiffness);
  solution.tangent = state.tangent == state.stiffness ? solution.stiffness : slope(state.tangent);
  solution.area_fraction = touching / double(cells);
  solution.mean_micro_pressure = touching > 0 ? force * cell_pressure / touching : 0;
  solution.iterations = state.iterations;
  if (problem.elastic())
    solution.hint = std::make_shared<const Solution::Hint>(
        Solution::Hint{shared, fingerprint_of(state), state.stiffness});

  solution.contact.reserve(state.cells.size());
  std::vector<HeightLoss> losses;
  for (std::size_t k = 0; k < state.cells.size(); ++k) {
    const bool capped = state.forces[k] >= problem.cap;
    solution.contact.push_back({state.cells[k], state.rates[k],
                                capped ? settings.hardness : state.forces[k] * cell_pressure});
    const double loss =
        problem.diagonal * state.forces[k] + (capped ? std::max(-state.gaps[k], 0.0) : 0);
    if (loss > 0)
      losses.push_back({state.cells[k], loss * terrain.scale});
  }
  solution.losses = merge(load.losses, losses);
  solution.mean_gap = state.cells.size() == terrain.measured
                          ? 0
                          : terrain.mean_gap(state, solution.losses) * terrain.scale;
  return solution;
}

ContactSolver::ContactSolver(const Surface &surface, const SolverSettings &settings)
    : implementation(std::make_shared<const Implementation>(surface, settings)) {}

Solution ContactSolver::solve(const Load &given, const Solution *start) const {
  const Implementation &self = *implementation;
  Load load = given;
  if (load.control == Control::approach && self.lift > 0) {
    load.control = Control::closure;
    load.series_compliance = 0;
  }
  self.check(load);
  const Problem problem = self.scaled(load);
  State state;
  int passes = 0;
  const bool by_fixed_point = self.settings.correction == Correction::fixed_point &&
                              self.lift == 0 && load.control == Control::closure &&
                              load.series_compliance == 0;
  if (load.value <= 0) {
    state.approach = problem.target;
  } else if (by_fixed_point) {
    state = self.restore(start, problem);
    passes = self.iterate_correction(load, problem, state);
  } else {
    state = self.restore(start, problem);
    self.solve(problem, true, state, start);
    passes = 1;
  }

  Solution solution = self.report(load, problem, state);
  solution.passes = passes;
  if (load.control == Control::approach)
    solution.approach = load.value;
  if (load.control == Control::pressure)
    solution.pressure = load.value;
  return solution;
}

double ContactSolver::difference_stiffness(const Load &load, const Solution &solution,
                                           double perturbation) const {
  require_positive(perturbation, "The perturbation");
  if (solution.closure <= 0)
    return 0;
  Load second = load;
  second.control = Control::closure;
  second.series_compliance = 0;
  second.value = solution.closure * (1 + perturbation);
  if (second.value >= closure_limit(load.losses))
    second.value = solution.closure * (1 - perturbation);
  // A difference across a change in the number of passes would measure that jump.
  second.minimum_passes = solution.passes;
  second.maximum_passes = solution.passes;
  return (solve(second, &solution).pressure - solution.pressure) /
         (second.value - solution.closure);
}

Maps ContactSolver::maps(const Solution &solution) const {
  const Implementation &self = *implementation;
  Maps maps{std::vector<double>(self.cells), std::vector<double>(self.cells)};
  for (const ContactCell &touching : solution.contact)
    maps.pressure.at(touching.cell) = touching.pressure;
  Convolution<double>::Buffer buffer;
  self.shared->half_space.convolve(maps.pressure, maps.gap, buffer);
  for (const HeightLoss &lost : solution.losses)
    maps.gap.at(lost.cell) += lost.loss * self.cell_stiffness;
  const double force = solution.pressure * double(self.cells) / self.cell_stiffness;
  const double approach = solution.approach + self.lift * force;
  for (std::size_t i = 0; i < self.cells; ++i) {
    const double gap =
        maps.gap[i] / self.cell_stiffness + self.terrain.depth[i] * self.terrain.scale - approach;
    if (std::isinf(gap)) // a missing point
      maps.gap[i] = std::nan("");
    else
      maps.gap[i] = maps.pressure[i] > 0 ? 0 : std::max(gap, 0.0);
  }
  return maps;
}

double ContactSolver::punch_compliance() const {
  const Grid &grid = surface().grid();
  const Implementation &self = *implementation;
  return (self.compliance - self.lift) / (self.cell_stiffness * grid.dx * grid.dy);
}

double ContactSolver::full_closure() const { return implementation->full_closure; }

double ContactSolver::closure_limit(std::span<const HeightLoss> losses) const {
  return implementation->closure_limit(losses);
}

double ContactSolver::pressure_limit() const { return implementation->pressure_limit(); }

const Surface &ContactSolver::surface() const { return implementation->surface; }
const SolverSettings &ContactSolver::settings() const { return implementation->settings; }

} // namespace asperity::bem
