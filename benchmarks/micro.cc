// The micro scale's own ratios: set-up, threads, size, hardness and reading.
#include "sides.h"

#include "base/stopwatch.h"

#include <asperity/bem/scan.h>

#include <asperity/bem/curve.h>
#include <fmt/format.h>
#include <tbb/global_control.h>

namespace asperity::benchmark {

void set_up(Bench &bench) {
  for (const int side : {257, 1025}) {
    const Specimen specimen = Specimen::generated(bench, side);
    const double baseline = time_baseline(bench, specimen, {specimen.pressure_at(3e-3)}).seconds;
    bench.report(fmt::format("Set-up at {}², in baseline solves at 0.3 % contact", side),
                 set_up_seconds(specimen.surface) / baseline, "×");
  }
}

void solver_threads(Bench &bench) {
  const Specimen specimen = Specimen::generated(bench, 1025);
  const std::vector pressure = {specimen.pressure_at(0.03)};
  const Timing one = time_ours(bench, specimen, pressure);
  const Timing two = time_ours(bench, specimen, pressure, {"--threads", "2"});
  check_answers(two, one);
  bench.report("Two threads against one: a 1025² solve at 3 % contact", one.seconds / two.seconds,
               "×");
  bench.report("Peak memory of that solve", two.megabytes, "MB");
}

void large_grids(Bench &bench) {
  double set_up = 0;
  const auto solve = [&](int side) {
    const Specimen specimen = Specimen::generated(bench, side);
    set_up = set_up_seconds(specimen.surface);
    Timing timing = time_ours(bench, specimen, {specimen.pressure_at(0.01)});
    Bench::say(fmt::format("{}²: {:.3g} s, {:.0f} MB", side, timing.seconds, timing.megabytes));
    std::filesystem::remove(specimen.file);
    return timing;
  };
  const Timing small = solve(1025), large = solve(4097);
  bench.report("4097² at 1 % contact: time against 1025²", large.seconds / small.seconds, "×");
  bench.report("4097² at 1 % contact: set-up against the solve", set_up / large.seconds, "×");
  bench.report("4097² at 1 % contact: peak memory", 1e6 * large.megabytes / (4097.0 * 4097),
               "bytes a cell");
}

void full_table(Bench &bench) {
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  const Specimen specimen = Specimen::generated(bench, 129);
  const bem::ContactSolver solver(specimen.surface, {.kernel = bem::Kernel::love});
  const double half = solver.solve({bem::Control::pressure, specimen.pressure_at(0.5)}).closure;
  for (const double stiffness_error : {0.0, 0.02}) {
    const auto seconds_up_to = [&](double closure) {
      return best_of_few([&] {
        const Stopwatch stopwatch;
        const bem::Table table(solver, {.stiffness_error = stiffness_error});
        constexpr double just_short = 1 - 1e-8;
        table.rows(bem::Control::closure, std::min(closure, just_short * table.last_closure()));
        return stopwatch.seconds();
      });
    };
    bench.report(stiffness_error == 0 ? "A 129² table up to full contact against one up to 50 %"
                                      : "The same with the finer nodes of friction or conduction",
                 seconds_up_to(HUGE_VAL) / seconds_up_to(half), "×");
  }
}

void hardness(Bench &bench) {
  double worst = 0;
  for (const int side : {257, 1025}) {
    const Specimen specimen = Specimen::generated(bench, side);
    for (const double area : {3e-3, 0.03}) {
      const double pressure = specimen.pressure_at(area);
      const double elastic = time_ours(bench, specimen, {pressure}).seconds;
      // From about half of the touching cells at the cap, to nearly all.
      for (const double share : {1.0, 0.3, 0.1}) {
        const double cap = share * pressure / area;
        const double capped = time_ours(bench, specimen, {specimen.pressure_at(area, cap)},
                                        {"--threads", "1", "--hardness", fmt::format("{}", cap)})
                                  .seconds;
        Bench::say(
            fmt::format("{}² at {} %, hardness {} of the elastic micro pressure: {:.2f} times",
                        side, 100 * area, share, capped / elastic));
        worst = std::max(worst, capped / elastic);
      }
    }
  }
  bench.report("A solve with hardness against an elastic one of equal area, worst of 12", worst,
               "×");
}

void reading(Bench &bench) {
  const std::string file = bench.scratch / "list.xyz";
  const bem::Grid grid{2048, 2048, 0.37, 0.37};
  const bem::Surface periodic = generate(bem::SpectralSettings{grid});
  // As a measured scan, which is prepared.
  bem::write_scan(file, {grid, {periodic.heights().begin(), periodic.heights().end()}}, "um");
  double megabytes = 0;
  const auto time = [&](const std::vector<std::string> &command) {
    return best_of_few([&] {
      const Stopwatch stopwatch;
      megabytes = bench.run(command).megabytes;
      return stopwatch.seconds();
    });
  };
  const double counting = time({"env", "LC_ALL=C", "wc", "-w", file});
  const double inspecting = time({test::bem_program, "inspect", file, "--threads", "1"});
  Bench::say(fmt::format("{:.3g} s against {:.3g} s", inspecting, counting));
  bench.report("`inspect` on a 2048² x y z list, with its preparation, against `wc -w`",
               inspecting / counting, "×");
  bench.report("Its peak memory", 1e6 * megabytes / double(grid.cells()), "bytes a cell");
  std::filesystem::remove(file);
}

} // namespace asperity::benchmark
