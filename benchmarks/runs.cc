#include "runs.h"
#include "sides.h"

#include "base/stopwatch.h"
#include "base/text.h"

#include <fmt/format.h>

namespace asperity::benchmark {

namespace {

Run time_driver(const Bench &bench, const std::string &name, const Settings &command) {
  Run run;
  run.seconds = best_of_few([&] {
    remove_all(bench.scratch / "out"); // with its tables
    const Stopwatch stopwatch;
    run.megabytes = bench.run(command).megabytes;
    return stopwatch.seconds();
  });
  run.steps = test::parse_csv(read_file(bench.scratch / "out/steps.csv"));
  Bench::say(fmt::format("{}: {:.3g} s, {:.0f} MB, {} iterations, {} micro solves",
                         std::filesystem::path(name).filename().string(), run.seconds,
                         run.megabytes, run.total("newton_iterations"), run.total("bem_solves")));
  return run;
}

} // namespace

Run run_case(const Bench &bench, const std::string &name, const Settings &settings, int ranks) {
  std::filesystem::path file = test::released_examples / name;
  if (!exists(file))
    file = test::source_folder / "prm" / name;
  return time_driver(bench, name,
                     test::on_ranks(ranks) + test::driver_command(file, "out", settings));
}

Run run_release(const Bench &bench, const std::string &file, const Settings &settings) {
  Settings command = test::driver_command(file, "out", settings);
  command.front() = absolute(bench.release);
  return time_driver(bench, file, command);
}

Settings mesh(const Bench &bench, const std::string &geometry, const std::string &options) {
  bench.run(Settings{"gmsh", test::source_folder / geometry, "-o", "mesh.msh", "-bin"} +
            words(options));
  return {"Mesh/File=" + (bench.scratch / "mesh.msh").string()};
}

} // namespace asperity::benchmark
