// This build against the driver of an earlier release. Each gets the same model in its own words.
#include "runs.h"

#include <fmt/format.h>

namespace asperity::benchmark {
namespace {

const std::string blocks = test::source_folder / "benchmarks/law_blocks.prm";

/// Both laws are within their errors of the same curve.
constexpr double same_closure = 1e-3;

struct Surfaces {
  std::string title;
  Settings ours, theirs;
};

void race(Bench &bench, const Surfaces &surfaces, double pressure) {
  const Settings load = {fmt::format("Boundary top/Pressure={} * t", pressure), "--threads=1"};
  const Run ours = run_case(bench, blocks, surfaces.ours + load);
  const Run theirs = run_release(bench, blocks, surfaces.theirs + load);
  if (std::abs(ours.steps.at("joint.closure").back() / theirs.steps.at("joint.closure").back() -
               1) > same_closure)
    throw std::runtime_error("The two answers differ.");
  const std::string work = fmt::format("The law of {} to {:.0f} % contact", surfaces.title,
                                       100 * ours.steps.at("joint.area_fraction").back());
  bench.report(work + ": gain over the release", theirs.seconds / ours.seconds, "×");
  bench.report("Its peak memory against the release's", ours.megabytes / theirs.megabytes, "×");
}

double bytes_in(const std::filesystem::path &folder) {
  double sum = 0;
  for (const auto &entry : std::filesystem::directory_iterator(folder))
    sum += double(entry.file_size());
  return sum;
}

} // namespace

void laws_against_release(Bench &bench) {
  if (bench.release.empty())
    return Bench::say("skipped: name the release's driver with --release");
  const Surfaces finish = {
      "an Ra",
      {"Interface joint/Surface/Ra=1.13 um, 0"},
      {"Interface joint/Surface/Ra=1.13e-3", "Interface joint/Micro problem/Edges=periodic"}};
  race(bench, finish, 95);
  race(bench, finish, 780);

  const std::filesystem::path scan = absolute(bench.scans / "instruments/plu-1.plu");
  if (!exists(scan))
    return Bench::say("skipped: --scans has no instruments/plu-1.plu");
  const Settings prepared = {
      "Interface joint/Surface/File=" + scan.string(), "Interface joint/Surface/Level=plane",
      "Interface joint/Surface/Fill=true", "Interface joint/Micro problem/Edges=mirrored"};
  race(bench,
       {"`plu-1.plu`",
        prepared + Settings{"Interface joint/Surface/Against=smooth",
                            "Interface joint/Surface/Outliers=none"},
        prepared},
       90);
}

void cycles_against_release(Bench &bench) {
  if (bench.release.empty())
    return Bench::say("skipped: name the release's driver with --release");
  const std::string file = test::source_folder / "benchmarks/two_hole_cycles.prm";
  const Settings model = mesh(bench, "meshes/two_hole_joint.geo", "-3") + Settings{"--threads=1"};
  const Run ours = run_case(bench, file, model);
  const double our_fields = bytes_in(bench.scratch / "out/fields");
  const Run theirs =
      run_release(bench, file, model + Settings{"Body lower/Hardness=", "Body upper/Hardness="});
  bench.report("35,000 unknowns, 200 steps of cyclic shear: gain over the release",
               theirs.seconds / ours.seconds, "×");
  bench.report("Its peak memory against the release's", ours.megabytes / theirs.megabytes, "×");
  bench.report("The size of its fields against the release's",
               our_fields / bytes_in(bench.scratch / "out/fields"), "×");
}

} // namespace asperity::benchmark
