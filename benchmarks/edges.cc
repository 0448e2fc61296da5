// Periodic and mirrored windows, against the punch and against the baseline on the unpadded grid.
#include "sides.h"

#include <fmt/format.h>

namespace asperity::benchmark {

void edges(Bench &bench) {
  double periodic_cost = 1, mirrored_cost = 1, gain = 1, worst = 0, count = 0;
  for (const int side : {512, 1024}) {
    const Specimen specimen(
        bench, generate(bem::SpectralSettings{{side, side, 1, 1}, 0.7, 1, side / 4.0}));
    for (const double area : {3e-3, 0.03, 0.15}) {
      const auto time = [&](const char *name, double pressure) {
        return time_ours(bench, specimen, {pressure}, {"--threads", "1", "--edges", name});
      };
      const double pressure = specimen.pressure_at(area, HUGE_VAL, bem::Kernel::periodic);
      const Timing punch = time("punch", specimen.pressure_at(area));
      const Timing periodic = time("periodic", pressure), mirrored = time("mirrored", pressure);
      const Timing baseline = time_baseline(bench, specimen, {pressure}, "polonsky_keer_periodic");
      check_answers(periodic, baseline);
      Bench::say(fmt::format(
          "{}² at {} %: punch {:.3g} s, periodic {:.3g} s, mirrored {:.3g} s, baseline {:.3g} s",
          side, 100 * area, punch.seconds, periodic.seconds, mirrored.seconds, baseline.seconds));
      periodic_cost *= periodic.seconds / punch.seconds;
      mirrored_cost *= mirrored.seconds / punch.seconds;
      worst = std::max(worst, std::max(periodic.seconds, mirrored.seconds) / punch.seconds);
      gain *= baseline.seconds / periodic.seconds;
      ++count;
    }
  }
  bench.report("A periodic solve against a punch's, geometric mean of 6",
               std::pow(periodic_cost, 1 / count), "×");
  bench.report("A mirrored one", std::pow(mirrored_cost, 1 / count), "×");
  bench.report("The worst of both", worst, "×");
  bench.report("A periodic solve: gain over the baseline on the unpadded grid",
               std::pow(gain, 1 / count), "×");
}

} // namespace asperity::benchmark
