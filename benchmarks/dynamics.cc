// Response curves beside their backbone, and steps in time beside static ones and CalculiX's.
#include "joint_deck.h"
#include "runs.h"

#include "base/text.h"
#include "helpers/deck_comparison.h"

#include <fmt/format.h>

namespace asperity::benchmark {
namespace {

constexpr double cells_of_35000_unknowns = 3.3;

/// The sum of the seconds that end the log's lines with these words.
double seconds_in_lines(const std::string &log, const std::string &part) {
  double seconds = 0;
  for (const std::string &line : words(log, "\n"))
    if (line.find(part) != std::string::npos && line.ends_with(" s"))
      seconds += std::stod(words(line).rbegin()[1]);
  return seconds;
}

/// Over the steps after the first four, which clamp.
double sum_after_clamping(const Run &run, const std::string &column) {
  return std::reduce(run.steps.at(column).begin() + 4, run.steps.at(column).end());
}

} // namespace

void response_curves(Bench &bench) {
  const std::string example = read_file(test::source_folder / "prm/measured_beam.prm");
  const std::filesystem::path file = bench.scratch / "beam.prm";
  write_file(file, example.substr(0, example.find("subsection Backbone")));
  const Settings beam = {"Mesh/File=" + (test::source_folder / "meshes/measured_beam.msh").string(),
                         "Output/Fields=false", "--threads=1"};
  const test::Outcome without = bench.run(test::driver_command(file, "plain", beam));
  const test::Outcome with = bench.run(test::driver_command(
      file, "curves",
      beam + Settings{"Response r/Force at=sensor_3", "Response r/Measure at=sensor_3",
                      "Response r/Direction=0, 0, 1", "Response r/Forces=0.05, 0.1, 0.2, 0.4, 0.8",
                      "Response r/Frequencies=80, 95", "Response r/Material damping=0.00135"}));
  const double backbone = seconds_in_lines(with.errors, "amplitude");
  Bench::say(fmt::format("the backbone: {:.3g} s", backbone));
  bench.report("Curves at five forces, against their backbone",
               (with.processor_seconds - without.processor_seconds) / backbone, "×");
}

void steps_in_time(Bench &bench) {
  const std::string file = test::source_folder / "benchmarks/two_hole_cycles.prm";
  const Settings model = {"Mesh/File=" +
                              write_joint_deck(bench, "small", cells_of_35000_unknowns).string(),
                          "Stage shake/Cycles=1",
                          "Stage shake/Boundary upper_end/Displacement x=0.015 * sin(2 * pi * t)^3",
                          "Output/Fields=false",
                          "Output/Checkpoints=false",
                          "--threads=1"};
  const Run slow = run_case(bench, file, model);
  const Run fast =
      run_case(bench, file,
               model + Settings{"Body lower/Density=7.85e-9", "Body upper/Density=7.85e-9",
                                "Stage shake/Duration=0.02", "Stage shake/Inertia=true"});
  const double count = sum_after_clamping(fast, "time_steps");
  Bench::say(fmt::format("{} steps in time", count));
  bench.report("35,000 unknowns in cyclic shear: a step in time against a static one",
               sum_after_clamping(fast, "seconds") / count /
                   (sum_after_clamping(slow, "seconds") / double(slow.steps.at("step").size() - 4)),
               "×");
}

void blow_beside_calculix(Bench &bench) {
  constexpr double agreement = 0.05;
  const std::string calculix = test::find_calculix();
  if (calculix.empty())
    return Bench::say("skipped: name CalculiX 2.23 or later in ASPERITY_CALCULIX");
  write_joint_deck(bench, "small", cells_of_35000_unknowns);
  const double ours =
      bench.run({test::driver_program, "small_hit.inp", "--output", "hit", "--threads=1"})
          .processor_seconds;
  Bench::say(fmt::format("ours: {:.3g} s", ours));
  const double theirs =
      bench.run({"env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", calculix, "small_hit"})
          .processor_seconds;
  const double difference =
      test::difference_in("DISP", test::FrdFile(bench.scratch / "hit/results.frd"),
                          test::FrdFile(bench.scratch / "small_hit.frd"));
  Bench::say(fmt::format("CalculiX: {:.3g} s; the displacements differ by {:.2g} %", theirs,
                         100 * difference));
  if (difference > agreement)
    throw std::runtime_error("The two answers differ.");
  bench.report("A blow on 35,000 unknowns: CalculiX's time over ours", theirs / ours, "×");
}

} // namespace asperity::benchmark
