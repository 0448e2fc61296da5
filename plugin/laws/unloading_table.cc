// Flattening depends only on the greatest closure reached, and unloading from there is elastic. So
// the law is a family of convex curves, each of which ends on the curve of first loading. While the
// pressure rests, the same cells yield, so a curve's shape follows from the pressure at its end.
// The recovery per pressure is interpolated along a fixed ladder of those, even in log(p / (H -
// p)).
//
// Stored histories list their sliders by the knots, and stored tables their shapes by the rungs.
#include "plugin/laws/unloading_table.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/files.h"
#include "plugin/laws/sliders.h"

#include <algorithm>

namespace asperity::laws {
namespace {

constexpr std::string_view stored_kind = "unloading table";
constexpr int stored_version = 1;

constexpr double unloading_rung_ratio = 1.057;

/// Every rung is used where the pressure is that of this many yielding cells, since each cell then
/// shows, and solves are cheap. Elsewhere only every so many are.
constexpr double fewest_telling_cells = 0.5, most_telling_cells = 100;
constexpr int rung_stride = 4;

/// The ladder runs from this share of the modulus, up to these odds of the pressure to its way
/// left.
constexpr double least_rung_pressure = 1e-8;
constexpr double greatest_odds = 1e3;

/// A series compliance this many times the law's own makes a table's query one of the pressure.
constexpr double pressure_query = 1e9;

/// Every so many knots are solved, and the others interpolated.
constexpr std::size_t knots_per_solve = 5;

/// Far finer than the interpolation between rungs.
constexpr double unloading_tolerance = 1e-5;

bem::Pool rough_pool(const bem::Pool &pool) {
  bem::SolverSettings settings = pool.settings();
  settings.tolerance = unloading_tolerance;
  settings.algorithm = bem::Algorithm::automatic;
  return pool.with(settings);
}

/// The closure at a share of the way from one solve's pressure to the next. The compliance falls
/// along two straight lines that meet its ends and its mean, so the curve stays convex.
double closure_between(const bem::CurvePoint &low, const bem::CurvePoint &high, double share) {
  const double rise = high.pressure - low.pressure;
  const double mean = (high.closure - low.closure) / rise;
  const double first = 1 / low.stiffness;
  const double last = 1 / high.stiffness;
  if (!(first > mean && mean > last))
    return std::lerp(low.closure, high.closure, share);
  const double knee = (mean - last) / (first - last);
  if (share < knee)
    return low.closure + rise * share * (first + (mean - first) * share / knee / 2);
  const double rest = 1 - share;
  return high.closure - rise * rest * (last + (mean - last) * rest / (1 - knee) / 2);
}

} // namespace

double UnloadingCurve::share_at(std::size_t knot) {
  const double root = double(knot) / (knots - 1);
  return root * root;
}

double UnloadingCurve::slope_after(std::size_t knot) const {
  return peak.pressure * (share_at(knot + 1) - share_at(knot)) /
         (closures[knot + 1] - closures[knot]);
}

bem::CurvePoint UnloadingCurve::at(double value, double compliance) const {
  if (value <= closures[0])
    return {.closure = value, .mean_gap = mean_gaps[0] + closures[0] - value};
  const auto reach = [&](std::size_t k) {
    return closures[k] + compliance * peak.pressure * share_at(k);
  };
  std::size_t k = knots - 2;
  while (k > 0 && reach(k) >= value)
    --k;
  const double share = (value - reach(k)) / (reach(k + 1) - reach(k));
  const auto between = [&](const Values &values) {
    return std::lerp(values[k], values[k + 1], std::min(share, 1.0));
  };
  return {compliance == 0 ? value : std::lerp(closures[k], closures[k + 1], share),
          peak.pressure * std::lerp(share_at(k), share_at(k + 1), share),
          between(stiffnesses),
          between(areas),
          between(mean_gaps),
          slope_after(k)};
}

double UnloadingCurve::closure_at(double pressure) const {
  const double share = pressure / peak.pressure;
  const auto k = std::size_t(std::min(std::sqrt(share) * (knots - 1), knots - 2.0));
  return closures[k] + (pressure - peak.pressure * share_at(k)) / slope_after(k);
}

std::vector<Spring> UnloadingCurve::springs() const {
  std::vector<Spring> found;
  found.reserve(knots - 1);
  double total = 0;
  for (std::size_t k = 0; k + 1 < knots; ++k) {
    found.push_back({closures[k], std::max(slope_after(k) - total, 0.0)});
    total += found.back().stiffness;
  }
  return found;
}

UnloadingTable::UnloadingTable(const bem::Pool &exact, bem::Table loading)
    : loading(std::move(loading)), pool(rough_pool(exact)), solver(pool.solvers().front()) {}

double UnloadingTable::closure_under(double pressure) const {
  const double compliance =
      pressure_query * std::sqrt(solver.surface().grid().area()) / solver.settings().modulus;
  return loading.at(compliance * pressure, compliance).closure;
}

double UnloadingTable::place_of(double pressure) const {
  const bem::SolverSettings &settings = solver.settings();
  const double shown = std::max(pressure, least_rung_pressure * settings.modulus);
  const double odds = shown / std::max(settings.hardness - shown, shown / greatest_odds);
  return std::log(odds) / std::log(unloading_rung_ratio);
}

UnloadingTable::Shape UnloadingTable::solve(int rung) const {
  const double odds = std::pow(unloading_rung_ratio, rung);
  const double closure = closure_under(solver.settings().hardness * odds / (1 + odds));
  constexpr std::size_t last = UnloadingCurve::knots - 1;
  const bem::PooledSolution peak = pool.solve(bem::Control::closure, closure);
  const double stiff = full_contact_stiffness(solver);
  std::array<bem::CurvePoint, UnloadingCurve::knots> points{};
  bem::PooledSolution solution = peak;
  for (std::size_t k = last; k > 0; k -= knots_per_solve) {
    const double pressure = peak.mean.pressure * UnloadingCurve::share_at(k);
    if (k < last)
      solution = pool.solve(bem::Control::pressure, pressure, &solution, &peak);
    points[k] = to_point(solution.mean);
    points[k].stiffness = std::min(points[k].stiffness, stiff);
    solved += peak.scans.size();
  }
  points[0] = points[knots_per_solve];
  const double last_recovery = points[0].pressure / points[0].stiffness;
  points[0].pressure = 0;
  points[0].closure -= last_recovery;
  points[0].mean_gap += last_recovery;

  const bem::CurvePoint &top = points[last];
  const double strain = top.pressure / solver.settings().modulus;
  const auto is_intact = [](const bem::Solution &scan) { return scan.losses.empty(); };
  Shape shape{.is_flattened = std::ranges::all_of(peak.scans, is_intact) ? 0.0 : 1.0};
  for (std::size_t k = 0; k <= last; ++k) {
    const std::size_t below = std::min(k - k % knots_per_solve, last - knots_per_solve);
    const bem::CurvePoint &low = points[below];
    const bem::CurvePoint &high = points[below + knots_per_solve];
    const double share = (top.pressure * UnloadingCurve::share_at(k) - low.pressure) /
                         (high.pressure - low.pressure);
    shape.recovery[k] = (top.closure - closure_between(low, high, share)) / strain;
    shape.stiffness[k] = std::lerp(low.stiffness, high.stiffness, share) / top.stiffness;
    shape.area[k] = std::lerp(low.area_fraction, high.area_fraction, share) / top.area_fraction;
    shape.opening[k] = (std::lerp(low.mean_gap, high.mean_gap, share) - top.mean_gap) / strain;
  }

  // The solves' noise must not undo the convexity: no interval is stiffer than the peak, or than
  // the one above it.
  const UnloadingCurve::Values noisy = shape.recovery;
  double compliance = solver.settings().modulus / top.stiffness;
  shape.recovery[last] = 0;
  for (std::size_t k = last; k > 0; --k) {
    const double fall = UnloadingCurve::share_at(k) - UnloadingCurve::share_at(k - 1);
    compliance = std::max(compliance, (noisy[k - 1] - noisy[k]) / fall);
    shape.recovery[k - 1] = shape.recovery[k] + compliance * fall;
  }
  return shape;
}

const UnloadingTable::Shape &UnloadingTable::shape_of(int rung) const {
  std::unique_lock lock(mutex);
  if (known.contains(rung))
    return known.at(rung);
  std::mutex &being_solved = solving[rung];
  lock.unlock();

  const std::lock_guard turn(being_solved);
  lock.lock();
  if (!known.contains(rung)) {
    lock.unlock();
    const Shape shape = solve(rung);
    lock.lock();
    known.emplace(rung, shape);
  }
  return known.at(rung);
}

UnloadingCurve UnloadingTable::from(double greatest_closure) const {
  UnloadingCurve curve{loading.at(greatest_closure)};
  const bem::CurvePoint &peak = curve.peak;
  const double place = place_of(peak.pressure);
  const double one_cell = solver.settings().hardness / double(solver.surface().grid().cells());
  const int coarse = rung_stride * int(std::floor(place / rung_stride));
  const bool tells_cells = coarse >= place_of(fewest_telling_cells * one_cell) &&
                           coarse < place_of(most_telling_cells * one_cell);
  const int stride = tells_cells ? 1 : rung_stride;
  const int rung = tells_cells ? int(std::floor(place)) : coarse;
  const Shape &below = shape_of(rung);
  const Shape &above = shape_of(rung + stride);
  const double share = (place - rung) / stride;
  curve.is_flattened = above.is_flattened > 0;

  // No surface recovers more than it has closed.
  const double whole_recovery = std::lerp(below.recovery[0], above.recovery[0], share);
  const double strain =
      std::min(peak.pressure / solver.settings().modulus, peak.closure / whole_recovery);
  for (std::size_t k = 0; k < UnloadingCurve::knots; ++k) {
    curve.closures[k] =
        peak.closure - strain * std::lerp(below.recovery[k], above.recovery[k], share);
    curve.stiffnesses[k] =
        peak.stiffness * std::lerp(below.stiffness[k], above.stiffness[k], share);
    curve.areas[k] = peak.area_fraction * std::lerp(below.area[k], above.area[k], share);
    curve.mean_gaps[k] =
        peak.mean_gap + strain * std::lerp(below.opening[k], above.opening[k], share);
  }
  return curve;
}

std::uint64_t UnloadingTable::key() const {
  const bem::SolverSettings &settings = solver.settings();
  ByteWriter out;
  std::uint64_t key = 0;
  for (const bem::ContactSolver &member : pool.solvers()) {
    const bem::Grid &grid = member.surface().grid();
    for (const double value : {double(grid.nx), double(grid.ny), grid.dx, grid.dy,
                               settings.hardness / settings.modulus, double(settings.kernel)})
      out.put(value);
    key = fingerprint(bytes_of(member.surface().heights()), fingerprint(out.bytes));
    out.put(key);
  }
  return key;
}

std::optional<std::string> UnloadingTable::load(const std::filesystem::path &folder) const {
  const std::filesystem::path path = folder / fmt::format("{:016x}.unloading", key());
  if (!exists(path))
    return std::nullopt;
  try {
    const std::string bytes = read_file(path);
    ByteReader in(unseal(stored_kind, stored_version, bytes, path), path);
    if (in.get<std::uint64_t>() != key())
      fail("{}: belongs to another surface or to other settings.", path.string());
    const std::lock_guard lock(mutex);
    while (in.remaining() > 0) {
      const auto rung = in.get<std::int32_t>();
      known.emplace(rung, in.get<Shape>());
    }
    return std::nullopt;
  } catch (const InputError &error) {
    return fmt::format("A stored table is being rebuilt. {}", error.what());
  }
}

void UnloadingTable::store(const std::filesystem::path &folder) const {
  if (solved == 0)
    return;
  load(folder);
  ByteWriter out;
  out.put(key());
  const std::lock_guard lock(mutex);
  for (const auto &[rung, shape] : known) {
    out.put(std::int32_t(rung));
    out.put(shape);
  }
  write_file(folder / fmt::format("{:016x}.unloading", key()),
             seal(stored_kind, stored_version, out.bytes));
}

std::optional<double> greatest_closure_in(const PointHistory &history) {
  // It follows the sliders' states, which are whole.
  const std::size_t of_sliders = SliderState::stride * SliderState::count_in(history.values);
  if (history.values.size() == of_sliders)
    return std::nullopt;
  return history.values[of_sliders];
}

void keep_greatest_closure(PointHistory &history, double closure) {
  if (greatest_closure_in(history))
    history.values.pop_back();
  history.values.push_back(closure);
}

} // namespace asperity::laws
