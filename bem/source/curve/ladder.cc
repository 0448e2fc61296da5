#include "curve/ladder.h"

#include "base/files.h"
#include "base/stored_table.h"

#include <fmt/format.h>

namespace asperity::bem {
namespace {

constexpr std::string_view kind = "law table";
constexpr int version = 1;

/// A stand-in for the infinite stiffness of full contact, in moduli over the window's side.
constexpr double rigid_stiffness = 1e6;

/// A rough solve that misses its node by fewer errors of the table is moved there along its slope.
constexpr double longest_move = 3;

Pool roughened(const Pool &exact, double error) {
  SolverSettings settings = exact.settings();
  settings.tolerance = std::max(settings.tolerance, rough_share * error);
  return error > 0 ? exact.with(settings) : exact;
}

std::filesystem::path file_of(std::uint64_t key, const std::filesystem::path &folder) {
  return folder / fmt::format("{:016x}.table", key);
}

CurvePoint times_modulus(CurvePoint point, double modulus) {
  point.pressure *= modulus;
  point.stiffness *= modulus;
  point.tangent *= modulus;
  return point;
}

} // namespace

CurvePoint to_point(const Solution &solution) {
  return {solution.closure,       solution.pressure, solution.stiffness,
          solution.area_fraction, solution.mean_gap, solution.tangent};
}

double full_contact_stiffness(const ContactSolver &solver) {
  return rigid_stiffness * solver.settings().modulus / std::sqrt(solver.surface().grid().area());
}

Ladder::Ladder(const Pool &exact, double rough_error)
    : pool(exact), solver(pool.solvers().front()), rough_pool(roughened(exact, rough_error)),
      rough_error(rough_error) {}

CurvePoint Ladder::solve(double closure, std::optional<double> likely_pressure) const {
  if (is_rough())
    return solve_roughly(closure, likely_pressure);
  std::optional<PooledSolution> start;
  if (likely_pressure && pool.solvers().size() > 1) // its search starts there
    start = PooledSolution{.mean = {.pressure = *likely_pressure}};
  else if (likely_pressure)
    start = pool.solve(Control::pressure, *likely_pressure);
  return to_point(pool.solve(Control::closure, closure, start ? &*start : nullptr).mean);
}

/// A given pressure costs a pool one solve of each scan, and a given closure several.
CurvePoint Ladder::solve_roughly(double closure, std::optional<double> likely_pressure) const {
  constexpr int most_tries = 4;
  PooledSolution found;
  double pressure = likely_pressure.value_or(HUGE_VAL);
  for (int tries = 0; tries < most_tries && pressure < pool.pressure_limit(); ++tries) {
    found = rough_pool.solve(Control::pressure, pressure, tries > 0 ? &found : nullptr);
    CurvePoint point = to_point(found.mean);
    const double way = closure - point.closure;
    const double rise = way * point.tangent;
    if (!(point.tangent > 0 && std::abs(rise) < pressure))
      break;
    if (std::abs(rise) <= longest_move * rough_error * pressure) {
      point.closure = closure;
      point.pressure += rise;
      point.area_fraction = std::min(point.area_fraction * point.pressure / pressure, 1.0);
      point.mean_gap = std::max(point.mean_gap - way * (1 - point.area_fraction), 0.0);
      return point;
    }
    pressure *= std::exp(rise / pressure);
  }
  return to_point(rough_pool.solve(Control::closure, closure, &found).mean);
}

CurvePoint Ladder::node(double closure, std::optional<double> likely_pressure) {
  const double modulus = solver.settings().modulus;
  std::unique_lock lock(mutex);
  if (!nodes.contains(closure)) {
    lock.unlock();
    CurvePoint solved = solve(closure, likely_pressure);
    for (double *slope : {&solved.stiffness, &solved.tangent})
      if (std::isinf(*slope))
        *slope = full_contact_stiffness(solver);
    solves += closure > 0 ? pool.solvers().size() : 0;
    lock.lock();
    nodes.emplace(closure, times_modulus(solved, 1 / modulus));
  }
  return times_modulus(nodes.at(closure), modulus);
}

std::uint64_t Ladder::key(bool of_rough_nodes) const {
  ByteWriter start;
  if (of_rough_nodes)
    start.put(rough_error);
  return pool.key(start.bytes, {&(of_rough_nodes ? rough_pool : pool).settings().tolerance, 1});
}

void Ladder::follow_stored_nodes(const std::filesystem::path &folder) {
  std::error_code ignored;
  if (is_rough() && exists(file_of(key(false), folder), ignored))
    rough_error = 0;
}

std::optional<std::string> Ladder::load(const std::filesystem::path &folder) {
  const std::uint64_t own_key = key(is_rough());
  return read_stored_table(kind, version, own_key, file_of(own_key, folder), [&](ByteReader &in) {
    const auto stored = in.get_list<CurvePoint>();
    const std::lock_guard lock(mutex);
    for (const CurvePoint &point : stored)
      nodes.emplace(point.closure, point);
  });
}

void Ladder::store(const std::filesystem::path &folder) {
  const std::uint64_t own_key = key(is_rough());
  load(folder);
  const std::lock_guard lock(mutex);
  if (nodes.size() <= 1) // first touch needs no solve
    return;
  std::error_code ignored; // write_file reports a folder that is not there
  std::filesystem::create_directories(folder, ignored);
  std::vector<CurvePoint> known;
  for (const auto &[closure, point] : nodes)
    known.push_back(point);
  static_assert(sizeof(CurvePoint) == 6 * sizeof(double), "a new field needs a new version");
  ByteWriter out;
  out.put(own_key);
  out.put_list(known);
  write_file(file_of(own_key, folder), seal(kind, version, out.bytes));
}

} // namespace asperity::bem
