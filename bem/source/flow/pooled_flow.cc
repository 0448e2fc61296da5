// A face is a mosaic of windows. Bruggeman's effective medium is the T for which the mean of
// (T_i - T) / (T_i + T) is 0. Its interval holds every T for which that mean is within Student's
// range of 0, which also works where some windows are sealed.
#include "base/parallel.h"

#include <asperity/bem/flow.h>

#include <fmt/format.h>

#include <numbers>

namespace asperity::bem {
namespace {

/// The transmissivity errs by less than the square of this.
constexpr double tolerance_for_laws = 0.02;

/// The search for T spans this factor beyond the windows' own values.
constexpr double widest_search = 1e6;
constexpr int pooling_bisections = 64;

/// Two windows that differ much would give an interval without an end.
constexpr double greatest_margin = 0.99;

/// In degrees. Beyond it, grooves of a marked lay run into the window's sides.
constexpr double tolerated_skew = 10;

double contrast(double window, double medium) {
  return window == medium ? 0 : (window - medium) / (window + medium);
}

double mean_contrast(std::span<const double> windows, double medium) {
  double sum = 0;
  for (const double window : windows)
    sum += contrast(window, medium);
  return sum / double(windows.size());
}

double medium_with_contrast(std::span<const double> windows, double wanted) {
  double low = HUGE_VAL;
  double open = 0;
  for (const double window : windows)
    if (window > 0) {
      low = std::min(low, window / widest_search);
      ++open;
    }
  const double in_vacuum = 2 * open / double(windows.size()) - 1;
  if (open == 0 || in_vacuum <= wanted)
    return 0;
  double high = widest_search * std::ranges::max(windows);
  for (int k = 0; k < pooling_bisections; ++k) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (mean_contrast(windows, middle) > wanted ? low : high) = middle;
  }
  return low;
}

/// `values` has so many for each window, one after the other.
Estimate pool_values(std::span<const double> values, std::size_t each) {
  const std::size_t count = values.size() / each;
  const double medium = values.size() == 1 ? values[0] : medium_with_contrast(values, 0);
  if (count < 2)
    return {medium, {NAN, NAN}};
  const double at = std::max(medium, std::numeric_limits<double>::min());
  const double mean = mean_contrast(values, at);
  double squares = 0;
  for (std::size_t k = 0; k < count; ++k)
    squares += std::pow(mean_contrast(values.subspan(k * each, each), at) - mean, 2);
  const double error = std::sqrt(squares / double(count - 1) / double(count));
  const double margin = std::min(standard_errors_in_interval(count) * error, greatest_margin);
  return {medium, {medium_with_contrast(values, margin), medium_with_contrast(values, -margin)}};
}

} // namespace

Estimate pool_transmissivities(std::span<const double> windows) { return pool_values(windows, 1); }

Transmissivity solve_flow(const Pool &pool, const PooledSolution &solution,
                          const FlowSettings &settings) {
  const std::size_t count = pool.solvers().size();
  std::vector<double> along_x(count);
  std::vector<double> along_y(count);
  std::vector<double> both(2 * count);
  for_chunks(count, 1, [&](std::size_t k, std::size_t /*end*/) {
    const Gap gap = gap_of(pool.solvers()[k], solution.scans.at(k));
    along_x[k] = solve_flow(gap, Axis::x, settings).transmissivity;
    along_y[k] = solve_flow(gap, Axis::y, settings).transmissivity;
    both[2 * k] = along_x[k];
    both[2 * k + 1] = along_y[k];
  });
  return {pool_values(along_x, 1), pool_values(along_y, 1), pool_values(both, 2)};
}

GapFlow solve_gap_flow(const Pool &pool, const PooledSolution &solution, bool has_slip) {
  GapFlow flow{solve_flow(pool, solution, {tolerance_for_laws})};
  if (has_slip)
    flow.slip = solve_flow(pool, solution, {.tolerance = tolerance_for_laws, .is_slip = true});
  return flow;
}

GapFlow scaled(GapFlow flow, double factor) {
  for (const auto &[part, power] : {std::pair{&flow.viscous, 3}, {&flow.slip, 2}})
    for (Estimate *estimate : {&part->x, &part->y, &part->isotropic})
      for (double *value : {&estimate->value, &estimate->interval.low, &estimate->interval.high})
        *value *= std::pow(factor, power);
  return flow;
}

Lay lay_of(std::span<const Surface> scans) {
  double xx = 0;
  double yy = 0;
  double xy = 0;
  for (const Surface &scan : scans) {
    const Grid &grid = scan.grid();
    for (int iy = 1; iy < grid.ny; ++iy)
      for (int ix = 1; ix < grid.nx; ++ix) {
        const double rising = scan(ix, iy) - scan(ix - 1, iy - 1);
        const double falling = scan(ix, iy - 1) - scan(ix - 1, iy);
        if (std::isnan(rising + falling))
          continue;
        const double slope_x = (rising + falling) / grid.dx;
        const double slope_y = (rising - falling) / grid.dy;
        xx += slope_x * slope_x;
        yy += slope_y * slope_y;
        xy += slope_x * slope_y;
      }
  }
  const double mean = (xx + yy) / 2;
  const double swing = std::hypot((xx - yy) / 2, xy);
  if (swing == 0)
    return {};
  return {std::sqrt((mean + swing) / std::max(mean - swing, 0.0)),
          std::atan2(-2 * xy, yy - xx) * 90 / std::numbers::pi};
}

std::vector<std::string> flow_warnings(std::span<const Surface> scans) {
  for (const Surface &scan : scans) {
    const Lay lay = lay_of({&scan, 1});
    const double skew = std::min(std::abs(lay.angle), 90 - std::abs(lay.angle));
    if (lay.ratio >= marked_lay && skew > tolerated_skew)
      return {fmt::format("The surface's lay runs at {:.0f} degrees to its x axis, so the flows "
                          "along x and y are not those along and across it. Scan the face with an "
                          "edge of the window along the lay.",
                          lay.angle)};
  }
  return {};
}

} // namespace asperity::bem
