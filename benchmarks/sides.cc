// Both sides run as programs of their own, so that every cold solve is cold.
#include "sides.h"

#include "base/stopwatch.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <tbb/global_control.h>

#include <numeric>

namespace asperity::benchmark {
namespace {

Timing fastest(const std::function<Timing()> &measure) {
  Timing last;
  const double seconds = best_of_few([&] { return (last = measure()).seconds; });
  last.seconds = seconds;
  return last;
}

} // namespace

Specimen::Specimen(const Bench &bench, bem::Surface given)
    : surface(std::move(given)),
      file(bench.scratch / fmt::format("{}x{}.txt", surface.grid().nx, surface.grid().ny)) {
  write_file(file, [&](std::ostream &out) {
    const std::size_t nx = surface.grid().nx;
    for (std::size_t first = 0; first < surface.grid().cells(); first += nx)
      out << fmt::format("{}\n", fmt::join(surface.heights().subspan(first, nx), " "));
  });
}

Specimen Specimen::generated(const Bench &bench, int side) {
  const bem::MidpointSettings settings{int(std::ceil(std::log2(side - 1)))};
  return {bench, crop(generate(settings), 0, 0, side, side)};
}

double Specimen::pressure_at(double area_fraction, double hardness, bem::Kernel kernel) const {
  const bem::ContactSolver solver(surface,
                                  {.hardness = hardness, .kernel = kernel, .tolerance = 1e-4});
  // The area starts in proportion to the pressure, and saturates about exponentially.
  double pressure = std::min(statistics(surface).rms_slope / 2, hardness) * area_fraction;
  bem::Solution solution;
  for (int attempt = 0; attempt < 40; ++attempt) {
    solution = solver.solve({bem::Control::pressure, pressure}, &solution);
    const double miss = std::log1p(-area_fraction) / std::log1p(-solution.area_fraction);
    if (std::abs(miss - 1) < 0.02)
      break;
    pressure *= std::clamp(std::pow(miss, 0.8), 0.5, 2.0);
  }
  return pressure;
}

Timing time_ours(const Bench &bench, const Specimen &specimen, const std::vector<double> &pressures,
                 const std::vector<std::string> &options) {
  const bem::Grid &grid = specimen.surface.grid();
  std::vector<std::string> command = {
      test::bem_program, "solve",
      specimen.file,     "--json",
      "--modulus",       "1",
      "--size",          fmt::format("{},{}", grid.size_x(), grid.size_y()),
      "--pressure",      fmt::format("{}", fmt::join(pressures, ","))};
  // The baseline solves the heights as they are, under a punch.
  command.insert(command.end(), {"--level=none", "--outliers=none", "--no-fill"});
  if (std::ranges::count(options, "--edges") == 0)
    command.emplace_back("--edges=punch");
  command.insert(command.end(), options.begin(), options.end());
  return fastest([&] {
    const test::Outcome outcome = bench.run(command);
    Timing timing{0, outcome.megabytes};
    for (const auto &row : nlohmann::json::parse(outcome.output)) {
      timing.seconds += row["seconds"].get<double>();
      timing.area_fraction = row["area_fraction"];
      timing.approaches.push_back(row["approach"]);
    }
    return timing;
  });
}

Timing time_baseline(const Bench &bench, const Specimen &specimen,
                     const std::vector<double> &pressures, const std::string &program) {
  const bem::Grid &grid = specimen.surface.grid();
  std::vector<std::string> command = {test::build_folder / "benchmarks" / program, specimen.file,
                                      fmt::format("{}", grid.size_x()),
                                      fmt::format("{}", grid.size_y()), "1"};
  for (const double pressure : pressures)
    command.push_back(fmt::format("{}", pressure));
  return fastest([&] {
    const test::Outcome outcome = bench.run(command);
    auto rows = test::parse_csv(outcome.output);
    return Timing{std::reduce(rows["seconds"].begin(), rows["seconds"].end()), outcome.megabytes,
                  rows["contact_cells"].back() / double(grid.cells()), rows["approach"]};
  });
}

void check_answers(const Timing &ours, const Timing &baseline) {
  for (std::size_t k = 0; k < ours.approaches.size(); ++k)
    if (!(std::abs(ours.approaches[k] / baseline.approaches.at(k) - 1) <= 1e-6))
      throw std::runtime_error(fmt::format("At load {} the approach is {}, and the baseline's {}.",
                                           k + 1, ours.approaches[k], baseline.approaches[k]));
}

double set_up_seconds(const bem::Surface &surface) {
  const tbb::global_control one(tbb::global_control::max_allowed_parallelism, 1);
  return best_of_few([&] {
    const Stopwatch stopwatch;
    const bem::ContactSolver solver(surface, {.kernel = bem::Kernel::love});
    return stopwatch.seconds();
  });
}

double best_of_few(const std::function<double()> &measure) {
  const Stopwatch spent;
  double best = measure();
  for (int again = 0; again < 4 && spent.seconds() < 5; ++again)
    best = std::min(best, measure());
  return best;
}

} // namespace asperity::benchmark
