// Fits y = a x^b by least squares in y: a coarse scan over the exponent, then bisection on the
// derivative of the squared error.
#include "base/fail.h"
#include "curve/ladder.h"

#include <algorithm>
#include <numeric>

namespace asperity::bem {
namespace {

/// The scan covers the exponents up to 30. The bisection then ends at round-off.
constexpr double coarse = 0.25;
constexpr int coarse_steps = 120, bisections = 52;

/// By default a fit ends at this many times Sq, or at this share of full contact if that is less.
constexpr double end_in_sq = 3, end_of_full_closure = 0.8;

} // namespace

PowerFit fit_power(std::span<const double> x, std::span<const double> y) {
  if (x.size() != y.size() || x.size() < 2 || *std::min_element(x.begin(), x.end()) <= 0 ||
      *std::min_element(y.begin(), y.end()) <= 0)
    fail("A power law needs two or more points with x and y above 0. Got {} x and {} y.", x.size(),
         y.size());
  // For a given exponent the best coefficient is linear, which leaves a search in one variable.
  const double reach = *std::max_element(x.begin(), x.end());
  struct Trial {
    double top = 0, sse = 0, descent = 0;
  };
  const auto attempt = [&](double exponent) {
    double cross = 0, square = 0;
    for (std::size_t k = 0; k < x.size(); ++k) {
      cross += y[k] * std::pow(x[k] / reach, exponent);
      square += std::pow(x[k] / reach, 2 * exponent);
    }
    Trial trial{cross / square};
    for (std::size_t k = 0; k < x.size(); ++k) {
      const double model = trial.top * std::pow(x[k] / reach, exponent);
      trial.sse += (y[k] - model) * (y[k] - model);
      trial.descent += (y[k] - model) * model * std::log(x[k] / reach);
    }
    return trial;
  };

  double best = coarse;
  for (int k = 2; k < coarse_steps; ++k)
    if (attempt(k * coarse).sse < attempt(best).sse)
      best = k * coarse;
  double low = best - coarse, high = best + coarse;
  for (int k = 0; k < bisections; ++k) {
    const double middle = (low + high) / 2;
    if (attempt(middle).descent > 0)
      low = middle;
    else
      high = middle;
  }

  const Trial trial = attempt(low);
  PowerFit fit{trial.top / std::pow(reach, low), low, trial.sse};
  const double mean = std::accumulate(y.begin(), y.end(), 0.0) / double(y.size());
  for (std::size_t k = 0; k < x.size(); ++k) {
    fit.ssr += std::pow(trial.top * std::pow(x[k] / reach, low) - mean, 2);
    fit.sst += std::pow(y[k] - mean, 2);
  }
  fit.r_squared = fit.sst > 0 ? 1 - fit.sse / fit.sst : 1;
  return fit;
}

FittedLaw fit_law(const ContactSolver &solver, int steps, double end) {
  return fit_law(Pool(solver), steps, end);
}

FittedLaw fit_law(const Pool &pool, int steps, double end) {
  if (steps < 2)
    fail("The fit has {} steps. Give 2 or more.", steps);
  double sq = 0;
  for (const ContactSolver &solver : pool.solvers())
    sq += statistics(solver.surface()).sq / double(pool.solvers().size());
  if (end == 0)
    end = std::min(end_in_sq * sq, end_of_full_closure * pool.full_closure());
  if (!(end > 0))
    fail("A flat surface has no roughness to fit a power law to. Use a table.");
  FittedLaw law;
  PooledSolution solved = pool.solve(Control::closure, 0);
  law.samples.push_back(to_point(solved.mean));
  std::vector<double> closures, pressures, areas;
  for (int step = 1; step <= steps; ++step) {
    solved = pool.solve(Control::closure, end * step / steps, &solved);
    const Solution &solution = solved.mean;
    law.solves += solution.passes;
    law.samples.push_back(to_point(solution));
    closures.push_back(solution.closure);
    pressures.push_back(solution.pressure);
    areas.push_back(solution.area_fraction);
  }
  law.pressure = fit_power(closures, pressures);
  law.area = fit_power(pressures, areas);
  return law;
}

} // namespace asperity::bem
