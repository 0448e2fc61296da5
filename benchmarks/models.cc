// Whole runs of the driver, from its start to its report.
#include "runs.h"
#include "sides.h"

#include "base/text.h"

#include <asperity/bem/curve.h>

#include <fmt/format.h>

namespace asperity::benchmark {
namespace {

/// The lap joint has 10,260 unknowns at fineness 1, and about the cube of the fineness times more.
Settings lap_joint(const Bench &bench, double fineness) {
  Settings settings =
      mesh(bench, "meshes/lap_joint.geo", fmt::format("-3 -setnumber fineness {}", fineness));
  const std::string listed =
      bench
          .run({test::driver_program, test::released_examples / "lap_joint.prm", "--validate",
                "--set", settings[0]})
          .output;
  Bench::say(words(listed.substr(listed.find("Unknowns")), "\n")[0]);
  return settings;
}

} // namespace

void paper_schemes(Bench &bench) {
  double seconds = 0;
  for (const std::string scheme : {"qn", "cqn", "san"})
    seconds += run_case(bench, "paper/" + scheme + ".prm", {}).seconds;
  bench.report("The paper's three schemes at n = 8, 30 steps each", seconds, "s");
}

void model_size(Bench &bench) {
  const Run small = run_case(bench, "lap_joint.prm", lap_joint(bench, 1.5));
  const Run large = run_case(bench, "lap_joint.prm", lap_joint(bench, 3.4));
  const std::string work = "The 3D lap joint at 300,000 against 30,000 unknowns: ";
  bench.report(work + "time", large.seconds / small.seconds, "×");
  bench.report(work + "memory", large.megabytes / small.megabytes, "×");
  bench.report("Peak memory at 300,000 unknowns", large.megabytes / 1e3, "GB");
}

void rank_memory(Bench &bench) {
  const Settings model =
      lap_joint(bench, 5.2) + Settings{"Loading/Steps=1", "Interface joint/Law=power",
                                       "Interface joint/Power law/Coefficient=1e5", "--threads=1"};
  const Run one = run_case(bench, "lap_joint.prm", model);
  const Run four = run_case(bench, "lap_joint.prm", model, 4);
  bench.report("Peak memory at 1,000,000 unknowns, on one rank", one.megabytes / 1e3, "GB");
  bench.report("The largest of four ranks against that", 100 * four.megabytes / one.megabytes, "%");
}

void table_law(Bench &bench) {
  const Settings model =
      lap_joint(bench, 2.4) + Settings{"Interface joint/Surface/Resolution=8", "Loading/Steps=10"};
  const Run table = run_case(bench, "lap_joint.prm", model);
  // The power law that stands for the same surface over the same range.
  const bem::ContactSolver solver(generate(bem::MidpointSettings{8, 0.7, 0.1, 0.002, 2}),
                                  {.modulus = 210e3 / 1.82, .kernel = bem::Kernel::love});
  const double peak = table.steps.at("joint.peak_pressure").back();
  const bem::PowerFit fit =
      fit_law(solver, 100, solver.solve({bem::Control::pressure, peak}).closure).pressure;
  const Run power = run_case(
      bench, "lap_joint.prm",
      model + Settings{"Interface joint/Law=power",
                       fmt::format("Interface joint/Power law/Coefficient={}", fit.coefficient),
                       fmt::format("Interface joint/Power law/Exponent={}", fit.exponent)});
  bench.report("100,000 unknowns, a 257² scan, 10 steps: `bem table` against `power`",
               table.seconds / power.seconds, "×");
}

void wait_for_a_law(Bench &bench) {
  const std::string tutorial = test::source_folder / "prm/tutorial.prm";
  const Settings one_thread = {"--threads=1"};
  const Run typed = run_case(bench, tutorial,
                             one_thread + Settings{"Interface joint/Law=power",
                                                   "Interface joint/Power law/Coefficient=1e5",
                                                   "Interface joint/Power law/Exponent=1"});
  const Run solved = run_case(bench, tutorial, one_thread);
  bench.report("The tutorial's joint with a typed-in stiffness", typed.seconds, "s");
  bench.report("With the law of its Ra, against that", solved.seconds / typed.seconds, "×");

  std::filesystem::rename(bench.scratch / "out/tables", bench.scratch / "tables");
  const Settings kept =
      one_thread + Settings{"Interface joint/Table folder=" + (bench.scratch / "tables").string()};
  bench.report("Again with its tables kept",
               run_case(bench, tutorial, kept).seconds / typed.seconds, "×");
  bench.report("Micro solves with those tables and a tenth less preload",
               run_case(bench, tutorial, kept + Settings{"Stage tighten/Bolt M10/Preload=11.25e3"})
                   .total("bem_solves"),
               "");
}

void many_points(Bench &bench) {
  const Settings load = {"Interface joint/Law=bem", "Interface joint/Surface/Resolution=8",
                         "Interface joint/Micro problem/Edges=punch",
                         "Boundary top/Displacement y=-100*t*(0.2+x/1e4)", "Loading/Steps=3"};
  const auto run = [&](int points, const char *threads) {
    const std::string options =
        fmt::format("-2 -setnumber cells {} -setnumber layers 4", points / 2);
    return run_case(bench, "two_blocks.prm",
                    mesh(bench, "meshes/two_blocks.geo", options) + load + Settings{threads});
  };
  const Run few = run(100, "--threads=1"), one = run(1000, "--threads=1"),
            two = run(1000, "--threads=2");
  const Specimen specimen = Specimen::generated(bench, 257);
  const double mean_pressure = 1.82 * one.total("joint.pressure") / 3;
  const double baseline = time_baseline(bench, specimen, {mean_pressure}).seconds;
  const double area = one.steps.at("joint.area_fraction").back();
  Bench::say(fmt::format("{:.2g} % contact at the end; the baseline takes {:.3g} s", 100 * area,
                         baseline));
  bench.report("`bem` at 1,000 points of a 257² surface: evaluations per cold baseline solve",
               baseline * one.total("bem_solves") / one.total("seconds"), "×");
  bench.report("Memory of each further point, for each of its touching cells",
               (one.megabytes - few.megabytes) * 1e6 / 900 / (area * 257 * 257), "bytes");
  bench.report("Two threads against one: the steps of that model",
               one.total("seconds") / two.total("seconds"), "×");
}

void conduction(Bench &bench) {
  const Settings model = lap_joint(bench, 1.5);
  const Settings heat = {"Body lower/Thermal conductivity=0.05",
                         "Body upper/Thermal conductivity=0.05",
                         "Interface joint/Gas conductivity=0", "Boundary lower_end/Temperature=20",
                         "Boundary upper_end/Temperature=80"};
  const Run plain = run_case(bench, "lap_joint.prm", model);
  bench.report("The lap joint with conduction against without",
               run_case(bench, "lap_joint.prm", model + heat).seconds / plain.seconds, "×");
}

void friction(Bench &bench) {
  const Run clamped = run_case(bench, "lap_joint.prm", {});
  bench.report(
      "The lap joint with friction against without",
      run_case(bench, "lap_joint.prm", {"Interface joint/Friction coefficient=0.3"}).seconds /
          clamped.seconds,
      "×");
  const Run smooth =
      run_case(bench, "lap_joint_damping.prm", {"Interface joint/Friction coefficient=0"});
  const Run rough = run_case(bench, "lap_joint_damping.prm", {});
  bench.report("The same through a cycle of shear", rough.seconds / smooth.seconds, "×");
}

void yielding_friction(Bench &bench) {
  const std::string example = test::source_folder / "prm/lap_joint_damping.prm";
  const Run elastic =
      run_case(bench, example, {"Body lower/Hardness=none", "Body upper/Hardness=none"});
  bench.report("Two cycles of the lap joint with friction: with a hardness against without",
               run_case(bench, example, {}).seconds / elastic.seconds, "×");

  // Here the time goes into the tables.
  const std::string blocks = test::source_folder / "prm/two_blocks.prm";
  const Settings cycle = {"Interface joint/Friction coefficient=0.3",
                          "Boundary top/Displacement y=",
                          "Boundary top/Pressure=1e-3 * (min(t, 1) - 0.5 * min(max(t - 1, 0), 1))",
                          "Boundary upper_corner/Displacement x=t > 2 ? sin(2 * pi * t) : 0",
                          "Loading/Steps=24",
                          "Loading/End time=3"};
  bench.report("Two blocks, loaded, unloaded and sheared: with a hardness against without",
               run_case(bench, blocks, cycle + Settings{"Body upper/Hardness=0.01"}).seconds /
                   run_case(bench, blocks, cycle).seconds,
               "×");
}

void host_assembly(Bench &bench) {
  const auto times =
      test::parse_csv(bench.run({test::build_folder / "benchmarks/host_assembly"}).output);
  Bench::say(fmt::format("{} points: {:.3g} s against {:.3g} s", times.at("points")[0],
                         times.at("joint")[0], times.at("bulk")[0]));
  bench.report("Assembling 10,000 points with a built table, against the host's bulk assembly",
               times.at("joint")[0] / times.at("bulk")[0], "×");
}

} // namespace asperity::benchmark
