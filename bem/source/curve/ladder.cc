#include "curve/ladder.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/files.h"

namespace asperity::bem {
namespace {

constexpr std::string_view kind = "law table";
constexpr int version = 1;

/// A stand-in for the infinite stiffness of full contact, in moduli over the window's side.
constexpr double rigid_stiffness = 1e6;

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

CurvePoint Ladder::node(double closure, std::optional<double> likely_pressure) {
  const double modulus = solver.settings().modulus;
  std::unique_lock lock(mutex);
  if (!nodes.contains(closure)) {
    lock.unlock();
    std::optional<PooledSolution> start;
    if (likely_pressure && pool.solvers().size() > 1) // its search starts there
      start = PooledSolution{.mean = {.pressure = *likely_pressure}};
    else if (likely_pressure)
      start = pool.solve(Control::pressure, *likely_pressure);
    CurvePoint solved =
        to_point(pool.solve(Control::closure, closure, start ? &*start : nullptr).mean);
    for (double *slope : {&solved.stiffness, &solved.tangent})
      if (std::isinf(*slope))
        *slope = full_contact_stiffness(solver);
    solves += closure > 0 ? pool.solvers().size() : 0;
    lock.lock();
    nodes.emplace(closure, times_modulus(solved, 1 / modulus));
  }
  return times_modulus(nodes.at(closure), modulus);
}

std::uint64_t Ladder::key() const {
  const SolverSettings &settings = solver.settings();
  ByteWriter out;
  std::uint64_t key = 0;
  for (const ContactSolver &member : pool.solvers()) {
    const Grid &grid = member.surface().grid();
    for (const double value :
         {double(grid.nx), double(grid.ny), grid.dx, grid.dy, settings.hardness / settings.modulus,
          double(settings.kernel), settings.tolerance})
      out.put(value);
    key = fingerprint(bytes_of(member.surface().heights()), fingerprint(out.bytes));
    out.put(key);
  }
  return key;
}

std::filesystem::path Ladder::file(const std::filesystem::path &folder) const {
  return folder / fmt::format("{:016x}.table", key());
}

std::optional<std::string> Ladder::load(const std::filesystem::path &folder) {
  const auto path = file(folder);
  if (!std::filesystem::exists(path))
    return std::nullopt;
  try {
    const std::string bytes = read_file(path);
    ByteReader in(unseal(kind, version, bytes, path), path);
    if (in.get<std::uint64_t>() != key())
      fail("{}: belongs to another surface or to other settings.", path.string());
    const auto stored = in.get_list<CurvePoint>();
    const std::lock_guard lock(mutex);
    for (const CurvePoint &point : stored)
      nodes.emplace(point.closure, point);
    return std::nullopt;
  } catch (const InputError &error) {
    return fmt::format("A stored table is being rebuilt. {}", error.what());
  }
}

void Ladder::store(const std::filesystem::path &folder) {
  std::error_code ignored; // write_file reports a folder that is not there
  std::filesystem::create_directories(folder, ignored);
  load(folder);
  std::vector<CurvePoint> known;
  const std::lock_guard lock(mutex);
  for (const auto &[closure, point] : nodes)
    known.push_back(point);
  static_assert(sizeof(CurvePoint) == 6 * sizeof(double), "a new field needs a new version");
  ByteWriter out;
  out.put(key());
  out.put_list(known);
  write_file(file(folder), seal(kind, version, out.bytes));
}

} // namespace asperity::bem
