// The flow through a gap against a plain CHOLMOD solve, and a flange with its fluid against the dry
// one.
#include "base/stopwatch.h"
#include "base/text.h"
#include "bench.h"
#include "helpers/driver.h"
#include "plain/plain_flow.h"

#include <fmt/format.h>
#include <tbb/global_control.h>

#include <regex>

namespace asperity::benchmark {
namespace {

/// Of a surface with four of its longest waves, and shortest ones of four cells.
bem::Gap gap_with_contact(int side, double area) {
  const bem::Surface surface =
      generate(bem::SpectralSettings{{side, side, 1, 1}, 0.7, 1, side / 4.0, 4});
  const bem::ContactSolver solver(surface, {.tolerance = 1e-4});
  const double guess = area * statistics(surface).rms_slope / 2.2;
  const bem::Solution first = solver.solve({bem::Control::pressure, guess});
  bem::Gap gap = gap_of(
      solver, solver.solve({bem::Control::pressure, guess * area / first.area_fraction}, &first));
  gap.is_periodic = false;
  return gap;
}

struct TimedFlow {
  double transmissivity = 0, seconds = HUGE_VAL;
};

template <class Solve> TimedFlow best_of_two(const Solve &solve) {
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  TimedFlow timed;
  for (int run = 0; run < 2; ++run) {
    const Stopwatch stopwatch;
    timed.transmissivity = solve();
    timed.seconds = std::min(timed.seconds, stopwatch.seconds());
  }
  return timed;
}

} // namespace

void gap_flow(Bench &bench) {
  constexpr double same_answer = 1e-7;
  for (const double area : {0.025, 0.12, 0.22, 0.31}) {
    const bem::Gap gap = gap_with_contact(1024, area);
    const bem::Gap fine = gap_with_contact(2048, area);
    const TimedFlow ours =
        best_of_two([&] { return solve_flow(gap, bem::Axis::x).transmissivity; });
    const TimedFlow plain = best_of_two([&] { return plain_transmissivity(gap); });
    const TimedFlow large =
        best_of_two([&] { return solve_flow(fine, bem::Axis::x).transmissivity; });
    if (std::abs(ours.transmissivity / plain.transmissivity - 1) > same_answer)
      throw std::runtime_error("The two flows differ.");
    Bench::say(fmt::format("{} %: {:.3g} s, CHOLMOD {:.3g} s, 2048² {:.3g} s", 100 * area,
                           ours.seconds, plain.seconds, large.seconds));
    bench.report(fmt::format("A flow at 1024² and {} % contact: gain over CHOLMOD", 100 * area),
                 plain.seconds / ours.seconds, "×");
    bench.report("2048² against 1024²", large.seconds / ours.seconds, "×");
  }
  bench.run({test::bem_program, "generate", "--points", "2048", "--output", "fine.xyz"});
  const std::vector<std::string> solve = {
      test::bem_program, "solve",    "fine.xyz",  "--modulus", "1", "--closure", "0.5",
      "--edges",         "mirrored", "--threads", "1"};
  const double of_contact = bench.run(solve).megabytes;
  const double with_flow = bench.run(test::operator+(solve, {"--flow"})).megabytes;
  bench.report("The memory of asperity-bem solve at 2048²", of_contact, "MB");
  bench.report("What --flow adds to it", with_flow - of_contact, "MB");
}

/// In the dry one, the same pressures push on the same faces. The second run has its tables.
void wet_flange(Bench &bench) {
  const std::string mesh = (test::source_folder / "meshes/metal_seal.msh").string();
  for (const std::string name : {"metal_seal.prm", "metal_seal_overload.prm"}) {
    const std::filesystem::path example = test::source_folder / "prm" / name;
    write_file(bench.scratch / name,
               std::regex_replace(read_file(example), std::regex("Fluid pressure"), "Pressure"));
    const auto seconds = [&](const std::filesystem::path &file, const std::string &output) {
      return bench
          .run({test::driver_program, file, "--output", output, "--threads", "1", "--set",
                "Mesh/File=" + mesh})
          .processor_seconds;
    };
    for (const char *run : {"first", "second"}) {
      const double dry = seconds(name, "dry " + name);
      const double wet = seconds(example, "wet " + name);
      Bench::say(
          fmt::format("{}, {} run: dry {:.3g} s, with helium {:.3g} s", name, run, dry, wet));
      bench.report(fmt::format("{} against the dry one, {} run", name, run), wet / dry, "×");
    }
  }
}

} // namespace asperity::benchmark
