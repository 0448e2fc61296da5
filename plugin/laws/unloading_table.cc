// Flattening depends only on the greatest closure reached, and unloading from there is elastic. So
// the law is a family of convex curves, each of which ends on the curve of first loading. While the
// pressure rests, the same cells yield, so a curve's shape follows from the pressure at its end.
// The recovery per pressure is interpolated along a fixed ladder of those, even in log(p / (H -
// p)).
//
// Stored histories list their sliders by the knots, and stored tables their shapes by the rungs.
#include "plugin/laws/unloading_table.h"

#include "base/files.h"
#include "base/stored_table.h"
#include "plugin/laws/sliders.h"

#include <fmt/format.h>

#include <algorithm>

namespace asperity::laws {
namespace {

constexpr std::string_view stored_kind = "unloading table";
constexpr int stored_version = 1;

constexpr double unloading_rung_ratio = 1.057;

/// Every rung is used where the pressure is that of this many yielding cells, since each cell then
/// shows, and solves are cheap. Elsewhere only every so many are, and fewer still in a crowd.
constexpr double fewest_telling_cells = 0.5, most_telling_cells = 100, crowd_of_cells = 4000;
constexpr int rung_stride = 4, crowded_stride = 8;

/// The ladder runs from this share of the modulus, up to these odds of the pressure to its way
/// left.
constexpr double least_rung_pressure = 1e-8;
constexpr double greatest_odds = 1e3;

/// A series compliance this many times the law's own makes a table's query one of the pressure.
constexpr double pressure_query = 1e9;

/// The knots that are solved, which are few in a crowd. The others are interpolated.
const std::vector<std::size_t> many_knots = {60, 55, 50, 45, 40, 35, 30, 25, 20, 15, 10, 5};
const std::vector<std::size_t> few_knots = {60, 55, 45, 35, 25, 15, 5};

/// Far finer than the interpolation between rungs.
constexpr double sparse_tolerance = 1e-3, dense_tolerance = 1e-5;

std::uint64_t key_of(const bem::Pool &pool, bool of_sparse) {
  ByteWriter start;
  if (of_sparse)
    start.put(sparse_tolerance);
  return pool.key(start.bytes);
}

std::filesystem::path file_of(std::uint64_t key, const std::filesystem::path &folder) {
  return folder / fmt::format("{:016x}.unloading", key);
}

bem::Pool rough_pool(const bem::Pool &pool, double tolerance) {
  bem::SolverSettings settings = pool.settings();
  settings.tolerance = tolerance;
  settings.algorithm = bem::Algorithm::automatic;
  return pool.with(settings);
}

struct CurvePlace {
  double closure, stiffness;
};

/// At a share of the way from one solve's pressure to the next. The compliance falls along two
/// straight lines that meet its ends and its mean, so the curve stays convex.
CurvePlace place_between(const bem::CurvePoint &low, const bem::CurvePoint &high, double share) {
  const double rise = high.pressure - low.pressure;
  const double mean = (high.closure - low.closure) / rise;
  const double first = 1 / low.stiffness;
  const double last = 1 / high.stiffness;
  if (!(first > mean && mean > last))
    return {std::lerp(low.closure, high.closure, share),
            std::lerp(low.stiffness, high.stiffness, share)};
  const double knee = (mean - last) / (first - last);
  if (share < knee)
    return {low.closure + rise * share * (first + (mean - first) * share / knee / 2),
            1 / std::lerp(first, mean, share / knee)};
  const double rest = 1 - share;
  return {high.closure - rise * rest * (last + (mean - last) * rest / (1 - knee) / 2),
          1 / std::lerp(last, mean, rest / (1 - knee))};
}

/// The area is about a power of the pressure.
double area_between(const bem::CurvePoint &low, const bem::CurvePoint &high, double share) {
  if (!(low.pressure > 0))
    return low.area_fraction;
  const double pressure = std::lerp(low.pressure, high.pressure, share);
  const double way = std::log(pressure / low.pressure) / std::log(high.pressure / low.pressure);
  return low.area_fraction * std::pow(high.area_fraction / low.area_fraction, way);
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

UnloadingTable::UnloadingTable(const bem::Pool &exact, bem::Table loading, bool is_sparse)
    : loading(std::move(loading)), is_sparse(is_sparse),
      pool(rough_pool(exact, is_sparse ? sparse_tolerance : dense_tolerance)),
      solver(pool.solvers().front()) {
  const double one_cell = solver.settings().hardness / double(solver.surface().grid().cells());
  const double one_of_all = is_sparse ? one_cell / double(pool.solvers().size()) : one_cell;
  first_telling = place_of(fewest_telling_cells * one_cell);
  last_telling = place_of(most_telling_cells * one_of_all);
  first_crowded = is_sparse ? place_of(crowd_of_cells * one_of_all) : HUGE_VAL;
}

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

/// A stride holds from one of its multiples to the next, so the curves change continuously.
int UnloadingTable::stride_at(double place) const {
  if (crowded_stride * std::floor(place / crowded_stride) >= first_crowded)
    return crowded_stride;
  const double rung = rung_stride * std::floor(place / rung_stride);
  return rung >= first_telling && rung < last_telling ? 1 : rung_stride;
}

bem::PooledSolution UnloadingTable::solve_peak(int rung) const {
  const double odds = std::pow(unloading_rung_ratio, rung);
  const double pressure = solver.settings().hardness * odds / (1 + odds);
  if (!is_sparse)
    return pool.solve(bem::Control::closure, closure_under(pressure));
  const double most = pool.pressure_limit() * greatest_odds / (1 + greatest_odds);
  return pool.solve(bem::Control::pressure, std::min(pressure, most));
}

UnloadingTable::Shape UnloadingTable::solve(int rung) const {
  constexpr std::size_t last = UnloadingCurve::knots - 1;
  const std::vector<std::size_t> &solved_knots = rung >= first_crowded ? few_knots : many_knots;
  const bem::PooledSolution peak = solve_peak(rung);
  const double stiff = full_contact_stiffness(solver);
  std::map<std::size_t, bem::CurvePoint> points;
  bem::PooledSolution solution = peak;
  for (const std::size_t k : solved_knots) {
    const double pressure = peak.mean.pressure * UnloadingCurve::share_at(k);
    if (k < last)
      solution = pool.solve(bem::Control::pressure, pressure, &solution, &peak);
    points[k] = to_point(solution.mean);
    points[k].stiffness = std::min(points[k].stiffness, stiff);
    solved += peak.scans.size();
  }
  points[0] = points[solved_knots.back()];
  const double last_recovery = points[0].pressure / points[0].stiffness;
  points[0].pressure = 0;
  points[0].closure -= last_recovery;
  points[0].mean_gap += last_recovery;

  const bem::CurvePoint &top = points[last];
  const double strain = top.pressure / solver.settings().modulus;
  const auto is_intact = [](const bem::Solution &scan) { return scan.losses.empty(); };
  Shape shape{.is_flattened = std::ranges::all_of(peak.scans, is_intact) ? 0.0 : 1.0};
  for (std::size_t k = 0; k <= last; ++k) {
    const auto above = points.upper_bound(std::min(k, last - 1));
    const bem::CurvePoint &low = std::prev(above)->second;
    const bem::CurvePoint &high = above->second;
    const double share = (top.pressure * UnloadingCurve::share_at(k) - low.pressure) /
                         (high.pressure - low.pressure);
    const CurvePlace place = place_between(low, high, share);
    shape.recovery[k] = (top.closure - place.closure) / strain;
    const double stiffness =
        is_sparse ? place.stiffness : std::lerp(low.stiffness, high.stiffness, share);
    shape.stiffness[k] = stiffness / top.stiffness;
    const double area = is_sparse ? area_between(low, high, share)
                                  : std::lerp(low.area_fraction, high.area_fraction, share);
    shape.area[k] = area / top.area_fraction;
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
  const int stride = stride_at(place);
  const int rung = stride * int(std::floor(place / stride));
  const Shape &below = shape_of(rung);
  const Shape &above = shape_of(rung + stride);
  const double share = (place - rung) / stride;
  curve.is_flattened = above.is_flattened > 0;

  // The recovery is about a power of the pressure. No surface recovers more than it has closed.
  const double low = below.recovery[0];
  const double high = above.recovery[0];
  const double whole = is_sparse ? low * std::pow(high / low, share) : std::lerp(low, high, share);
  const double strain = std::min(peak.pressure / solver.settings().modulus, peak.closure / whole);
  const double of_below = strain * (1 - share) * (is_sparse ? whole / low : 1);
  const double of_above = strain * share * (is_sparse ? whole / high : 1);
  const auto between = [share](double from, double to) { return from + share * (to - from); };
  for (std::size_t k = 0; k < UnloadingCurve::knots; ++k) {
    curve.closures[k] =
        peak.closure - (of_below * below.recovery[k] + of_above * above.recovery[k]);
    curve.stiffnesses[k] = peak.stiffness * between(below.stiffness[k], above.stiffness[k]);
    curve.areas[k] = peak.area_fraction * between(below.area[k], above.area[k]);
    curve.mean_gaps[k] = peak.mean_gap + of_below * below.opening[k] + of_above * above.opening[k];
  }
  return curve;
}

bool UnloadingTable::has_dense_curves(const std::filesystem::path &folder, const bem::Pool &pool) {
  std::error_code ignored;
  return exists(file_of(key_of(pool, false), folder), ignored);
}

std::optional<std::string> UnloadingTable::load(const std::filesystem::path &folder) const {
  const std::uint64_t key = key_of(pool, is_sparse);
  return read_stored_table(stored_kind, stored_version, key, file_of(key, folder),
                           [&](ByteReader &in) {
                             const std::lock_guard lock(mutex);
                             while (in.remaining() > 0) {
                               const auto rung = in.get<std::int32_t>();
                               known.emplace(rung, in.get<Shape>());
                             }
                           });
}

void UnloadingTable::store(const std::filesystem::path &folder) const {
  if (solved == solved_when_stored)
    return;
  const std::uint64_t own_key = key_of(pool, is_sparse);
  std::error_code ignored; // write_file reports a folder that is not there
  std::filesystem::create_directories(folder, ignored);
  load(folder);
  ByteWriter out;
  out.put(own_key);
  const std::lock_guard lock(mutex);
  for (const auto &[rung, shape] : known) {
    out.put(std::int32_t(rung));
    out.put(shape);
  }
  write_file(file_of(own_key, folder), seal(stored_kind, stored_version, out.bytes));
  solved_when_stored = solved.load();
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
