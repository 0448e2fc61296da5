// Windows of one face lie far apart, so each carries the face's pressure, and their closures are
// averaged. That keeps the law convex, and makes the stiffness a harmonic mean. A given closure is
// met by Newton's method on the logarithm of the pressure, in which the closure is nearly linear.
#include "base/archive.h"
#include "base/fail.h"
#include "base/parallel.h"
#include "solvers/edges.h"
#include "solvers/problem.h"

#include <asperity/bem/pool.h>
#include <functional>
#include <optional>

namespace asperity::bem {
namespace {

constexpr int most_pool_steps = 200;

/// In the logarithm of the pressure: the longest step, and one so short that the law is straight.
constexpr double longest_step = 2, straight_step = 0.01;

/// Where all touching cells yield, the closure jumps at a whole number of cells' pressures. No
/// solve comes nearer to one than the lesser of these shares of the pressure and of one cell's.
constexpr double clearance_in_pressures = 1e-6, clearance_in_cells = 1e-2;

/// Below this share of the first guess, flattened scans are open.
constexpr double open_pressure = 1e-12;

/// The first guess comes from a closure of at most this share of the limit.
constexpr double safe_closure = 0.9;

template <class Get> double mean_of(const auto &all, const Get &get) {
  double sum = 0;
  for (const auto &one : all)
    sum += std::invoke(get, one);
  return sum / double(all.size());
}

PooledSolution pooled(std::vector<Solution> scans) {
  PooledSolution pool{.stiffness_error = std::nan("")};
  Solution &mean = pool.mean;
  for (double Solution::*field :
       {&Solution::closure, &Solution::approach, &Solution::pressure, &Solution::stiffness,
        &Solution::tangent, &Solution::area_fraction, &Solution::mean_gap,
        &Solution::mean_micro_pressure})
    mean.*field = mean_of(scans, field);
  for (const Solution &scan : scans) {
    mean.iterations += scan.iterations;
    mean.passes += scan.passes;
  }

  if (scans.size() > 1) {
    const double compliance = mean_of(scans, [](const Solution &s) { return 1 / s.stiffness; });
    const double variance = mean_of(
        scans, [&](const Solution &s) { return std::pow(1 / s.stiffness - compliance, 2); });
    mean.stiffness = 1 / compliance;
    mean.tangent = 1 / mean_of(scans, [](const Solution &s) { return 1 / s.tangent; });
    mean.mean_micro_pressure = mean.area_fraction > 0 ? mean.pressure / mean.area_fraction : 0;
    pool.stiffness_error = mean.stiffness > 0 ? std::sqrt(variance / double(scans.size() - 1)) /
                                                    (compliance * compliance)
                                              : 0;
  }
  pool.scans = std::move(scans);
  return pool;
}

/// The solves behind one pooled solution.
class PoolSearch {
public:
  PoolSearch(const Pool &pool, const PooledSolution *flattened)
      : pool(pool), flattened(flattened) {}

  /// Each scan under its own value.
  PooledSolution solve_each(Control control, const std::function<double(std::size_t)> &value,
                            const PooledSolution *start) {
    const std::size_t count = pool.solvers().size();
    std::vector<Solution> scans(count);
    for_chunks(count, 1, [&](std::size_t k, std::size_t /*end*/) {
      const bool is_warm = start != nullptr && k < start->scans.size();
      scans[k] = pool.solvers()[k].solve({control, value(k), 0, 0, losses_of(k)},
                                         is_warm ? &start->scans[k] : nullptr);
    });
    PooledSolution found = pooled(std::move(scans));
    iterations += found.mean.iterations;
    passes += found.mean.passes;
    found.mean.iterations = iterations;
    found.mean.passes = passes;
    return found;
  }

  PooledSolution solve_all(Control control, double value, const PooledSolution *start) {
    return solve_each(
        control, [&](std::size_t /*scan*/) { return value; }, start);
  }

  PooledSolution find(Control control, double value, const PooledSolution *start);

private:
  std::span<const HeightLoss> losses_of(std::size_t scan) const {
    if (flattened == nullptr || scan >= flattened->scans.size())
      return {};
    return flattened->scans[scan].losses;
  }

  double first_guess(Control control, double value, const PooledSolution *start) const;
  std::optional<double> keep_clear(double pressure, const RootRange &range) const;
  PooledSolution within_jump(Control control, double value, const PooledSolution &below,
                             const PooledSolution &above);

  const Pool &pool;
  const PooledSolution *flattened;
  int iterations = 0, passes = 0;
};

double Solution::*field_of(Control control) {
  return control == Control::closure ? &Solution::closure : &Solution::approach;
}

double PoolSearch::first_guess(Control control, double value, const PooledSolution *start) const {
  if (start != nullptr && start->mean.pressure > 0)
    return start->mean.pressure;
  const ContactSolver &first = pool.solvers().front();
  const double pressure =
      first.solve({control, std::min(value, safe_closure * first.closure_limit())}).pressure;
  const double side = std::sqrt(first.surface().grid().area());
  return pressure > 0 ? pressure : pool.settings().modulus * value / side;
}

/// Nothing if the range has no room outside a possible jump.
std::optional<double> PoolSearch::keep_clear(double pressure, const RootRange &range) const {
  for (const ContactSolver &solver : pool.solvers()) {
    const double cell = solver.settings().hardness / double(solver.surface().grid().cells());
    const double jump = cell * std::round(pressure / cell);
    const double clearance = std::min(clearance_in_pressures * jump, clearance_in_cells * cell);
    if (std::isinf(cell) || std::abs(pressure - jump) >= clearance)
      continue;
    for (const double edge : {jump - clearance, jump + clearance})
      if (edge > range.below && edge < range.above)
        return edge;
    return std::nullopt;
  }
  return pressure;
}

/// The scans whose closures jump take what is missing. Without a solution above, all take it.
PooledSolution PoolSearch::within_jump(Control control, double value, const PooledSolution &below,
                                       const PooledSolution &above) {
  const auto field = field_of(control);
  const double missing = value - below.mean.*field;
  const auto own_value = [&](std::size_t k) {
    const double from = below.scans[k].*field;
    if (above.scans.empty())
      return from + missing;
    return std::lerp(from, above.scans[k].*field,
                     missing / (above.mean.*field - below.mean.*field));
  };
  return solve_each(control, own_value, &below);
}

PooledSolution PoolSearch::find(Control control, double value, const PooledSolution *start) {
  const auto field = field_of(control);
  const double tolerance = pool.settings().tolerance;
  const double window = mean_of(pool.solvers(), [&](const ContactSolver &solver) {
    return control == Control::approach ? solver.punch_compliance() * solver.surface().grid().area()
                                        : 0;
  });
  RootRange range{0, pool.pressure_limit()};
  const double first = range.confine(first_guess(control, value, start));

  double pressure = keep_clear(first, range).value_or(first);
  PooledSolution below, above;
  for (int iteration = 0; iteration < most_pool_steps; ++iteration) {
    PooledSolution found = solve_all(Control::pressure, pressure, start);
    const double defect = value - found.mean.*field;
    const double rate = pressure * (1 / found.mean.tangent + window);
    const double step = std::clamp(defect / rate, -longest_step, longest_step);
    if (std::abs(defect) <= tolerance * value) {
      found.mean.pressure *= std::abs(step) < straight_step ? 1 + step : 1;
      return found;
    }
    if (defect < 0 && pressure < open_pressure * first) {
      const double lift = defect - rate;
      return solve_each(
          control, [&](std::size_t k) { return found.scans[k].*field + lift; }, nullptr);
    }

    (defect > 0 ? range.below : range.above) = pressure;
    PooledSolution &kept = defect > 0 ? below : above;
    kept = std::move(found);
    start = &kept;
    const double factor = std::abs(step) < straight_step ? 1 + step : std::exp(step);
    const bool is_stuck = factor == 1 && std::isinf(range.above);
    const std::optional<double> next =
        keep_clear(is_stuck ? 2 * pressure : range.confine(pressure * factor), range);
    if (!next || range.width() <= tolerance * range.below)
      return within_jump(control, value, below, above);
    pressure = *next;
  }
  throw ConvergenceError(
      fmt::format("The search for the pooled scans' pressure did not converge in "
                  "{} steps. Loosen the micro problem's tolerance.",
                  most_pool_steps));
}

} // namespace

Pool::Pool(std::span<const Surface> scans, const SolverSettings &settings) {
  if (scans.empty())
    fail("The pool has no scans. Give it one or more.");
  if (scans.size() > 1 && settings.correction != Correction::exact)
    fail("Scans are pooled at equal pressure, where the fixed-point correction has no meaning. Use "
         "the exact correction.");
  members.reserve(scans.size());
  const SolverSettings common = with_edges(settings, scans);
  for (const Surface &scan : scans)
    members.emplace_back(scan, common);
}

PooledSolution Pool::solve(Control control, double value, const PooledSolution *start,
                           const PooledSolution *flattened) const {
  PoolSearch search(*this, flattened);
  if (members.size() == 1 || !(value > 0) || std::isinf(value))
    return search.solve_all(control, value, start);
  if (control == Control::pressure) {
    PooledSolution found = search.solve_all(control, value, start);
    found.mean.pressure = value;
    return found;
  }

  const bool is_closure = control == Control::closure || !is_punch(settings().kernel);
  if (is_closure && value >= closure_limit())
    fail(
        "The closure {:g} is at or past full contact, which the pooled scans reach at {:.9g}. Give "
        "a smaller closure, or control the pressure.",
        value, closure_limit());
  PooledSolution found = search.find(control, value, start);
  if (is_closure)
    found.mean.closure = value;
  if (control == Control::approach || !is_punch(settings().kernel))
    found.mean.approach = value;
  return found;
}

Pool Pool::with(const SolverSettings &settings) const {
  std::vector<Surface> scans;
  scans.reserve(members.size());
  for (const ContactSolver &member : members)
    scans.push_back(member.surface());
  return {scans, settings};
}

double Pool::full_closure() const { return mean_of(members, &ContactSolver::full_closure); }

double Pool::closure_limit() const {
  return mean_of(members, [](const ContactSolver &solver) { return solver.closure_limit(); });
}

double Pool::pressure_limit() const {
  double limit = infinity;
  for (const ContactSolver &member : members)
    limit = std::min(limit, member.pressure_limit());
  return limit;
}

std::uint64_t Pool::key(std::string_view start, std::span<const double> further) const {
  ByteWriter out;
  out.bytes = start;
  std::uint64_t found = 0;
  for (const ContactSolver &member : members) {
    const Grid &grid = member.surface().grid();
    for (const double value : {double(grid.nx), double(grid.ny), grid.dx, grid.dy,
                               settings().hardness / settings().modulus, double(settings().kernel)})
      out.put(value);
    for (const double value : further)
      out.put(value);
    found = fingerprint(bytes_of(member.surface().heights()), fingerprint(out.bytes));
    out.put(found);
  }
  return found;
}

std::vector<Surface> Pool::surfaces() const {
  std::vector<Surface> all;
  all.reserve(members.size());
  for (const ContactSolver &member : members)
    all.push_back(member.surface());
  return all;
}

} // namespace asperity::bem
