// The Python module against the C++ call. The two take turns, so that both meet the same noise.
#include "sides.h"

#include "base/stopwatch.h"
#include "base/text.h"

#include <fmt/format.h>
#include <tbb/global_control.h>

namespace asperity::benchmark {

void python(Bench &bench) {
  constexpr int turns = 8, solves = 10;
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  const Specimen specimen = Specimen::generated(bench, 257);
  const double pressure = specimen.pressure_at(0.03);
  const bem::ContactSolver solver(specimen.surface, {});
  double native = HUGE_VAL;
  std::array<double, 3> scripted = {HUGE_VAL, HUGE_VAL,
                                    HUGE_VAL}; // a solve, a batch, and one on two threads
  for (int turn = 0; turn < turns; ++turn) {
    for (int k = 0; k < solves; ++k) {
      const Stopwatch stopwatch;
      solver.solve({bem::Control::pressure, pressure});
      native = std::min(native, stopwatch.seconds());
    }
    const std::vector<std::string> times =
        words(bench
                  .run({"env", "PYTHONPATH=" + (test::build_folder / "python").string(),
                        "/usr/bin/python3", test::source_folder / "benchmarks/python_solves.py",
                        specimen.file, fmt::format("{}", specimen.surface.grid().size_x()),
                        fmt::format("{}", pressure), std::to_string(solves)})
                  .output);
    for (std::size_t k = 0; k < scripted.size(); ++k)
      scripted[k] = std::min(scripted[k], std::stod(times.at(k)));
  }
  bench.report("A 257² solve from Python against the C++ call", scripted[0] / native, "×");
  bench.report("Two Python threads against one", scripted[1] / scripted[2], "×");
}

} // namespace asperity::benchmark
