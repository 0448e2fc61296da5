#include "runs.h"
#include "sides.h"

#include "base/stopwatch.h"
#include "base/text.h"

#include <fmt/format.h>

namespace asperity::benchmark {

Run run_case(const Bench &bench, const std::string &name, const Settings &settings, int ranks) {
  std::filesystem::path file = test::released_examples / name;
  if (!exists(file))
    file = test::source_folder / "prm" / name;
  const Settings command = test::on_ranks(ranks) + test::driver_command(file, "out", settings);
  Run run;
  run.seconds = best_of_few([&] {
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

Settings mesh(const Bench &bench, const std::string &geometry, const std::string &options) {
  bench.run(Settings{"gmsh", test::source_folder / geometry, "-o", "mesh.msh", "-bin"} +
            words(options));
  return {"Mesh/File=" + (bench.scratch / "mesh.msh").string()};
}

} // namespace asperity::benchmark
