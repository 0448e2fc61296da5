// The macro solver on the two-hole joint: beside CalculiX, a factorisation, its own size, and its
// other methods.
#include "joint_deck.h"
#include "runs.h"

#include "base/stopwatch.h"
#include "base/text.h"
#include "helpers/deck_comparison.h"

#include <fmt/format.h>

namespace asperity::benchmark {
namespace {

/// Cell sizes for about 35,000, 140,000 and 1,000,000 unknowns.
const std::map<std::string, double> cell_sizes = {{"small", 3.3}, {"medium", 1.86}, {"large", 0.9}};

/// CalculiX stops at residuals of 0.5 %, and its contact is not a mortar method.
constexpr double elastic_agreement = 0.01, plastic_agreement = 0.02;

const std::string four_steps = test::source_folder / "benchmarks/two_hole_joint.prm";
const std::string cycles = test::source_folder / "benchmarks/two_hole_cycles.prm";

Settings joint_of_size(const Bench &bench, const std::string &size) {
  std::filesystem::path deck = bench.scratch / (size + ".inp");
  if (!exists(deck))
    deck = write_joint_deck(bench, size, cell_sizes.at(size));
  return {"Mesh/File=" + deck.string()};
}

Settings on_one_thread(const Bench &bench, const std::string &size) {
  return joint_of_size(bench, size) + Settings{"--threads=1"};
}

double number_after(const std::string &text, const std::string &start) {
  const std::size_t at = text.rfind(start);
  if (at == std::string::npos)
    throw std::runtime_error(fmt::format("\"{}\" is missing from a program's output.", start));
  return std::stod(text.substr(at + start.size()));
}

/// The words below the last such heading of a .dat file.
std::vector<std::string> last_listed(const std::string &results, const std::string &heading) {
  return words(words(results.substr(results.rfind(heading)), "\n").at(1));
}

void check_agreement(const std::string &name, double ours, double theirs, double agreement) {
  Bench::say(fmt::format("{}: {:.5g} against CalculiX's {:.5g}", name, ours, theirs));
  if (std::abs(ours / theirs - 1) > agreement)
    throw std::runtime_error("The two answers differ.");
}

/// The same model as a deck of the small joint, and as a case.
struct Twins {
  std::string title, deck, file;
  double agreement;
};

void race(Bench &bench, const Twins &twins) {
  const std::string named = test::find_calculix();
  if (named.empty())
    return Bench::say("skipped: name CalculiX 2.23 or later in ASPERITY_CALCULIX");
  const Settings model = on_one_thread(bench, "small");
  const Stopwatch stopwatch;
  bench.run({"env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", named, twins.deck});
  const double theirs = stopwatch.seconds();
  Bench::say(fmt::format("CalculiX: {:.3g} s", theirs));
  const Run ours = run_case(bench, twins.file,
                            model + Settings{"Boundary lower_probe/Reference point=0, 0, 0",
                                             "Boundary upper_probe/Reference point=0, 0, 0"});

  const std::string results = read_file(bench.scratch / (twins.deck + ".dat"));
  for (const auto &[set, heading] :
       {std::pair{"lower_probe", "LOWER_PROBE"}, {"upper_probe", "UPPER_PROBE"}})
    check_agreement(set, ours.steps.at(fmt::format("{}.displacement_z", set)).back(),
                    std::stod(last_listed(results, heading).at(3)), twins.agreement);
  bench.report(twins.title + ": CalculiX's time over ours", theirs / ours.seconds, "×");
}

/// A run with modes and a backbone, in seconds.
struct Phases {
  double preload = 0, modes = 0, backbone = 0;
  double megabytes = 0;
};

Phases time_phases(const Bench &bench, const Settings &command) {
  remove_all(bench.scratch / "out"); // with its tables
  const Stopwatch stopwatch;
  const test::Outcome outcome = bench.run(command);
  Phases phases{.megabytes = outcome.megabytes};
  for (const std::string &line : words(outcome.errors, "\n")) {
    const std::vector<std::string> said = words(line);
    if (line.starts_with("modes at"))
      phases.modes = std::stod(said.at(said.size() - 2));
    if (line.starts_with("Backbone"))
      phases.backbone += std::stod(said.at(said.size() - 2));
  }
  phases.preload = stopwatch.seconds() - phases.modes - phases.backbone;
  Bench::say(fmt::format("{:.3g} s, {:.3g} s and {:.3g} s", phases.preload, phases.modes,
                         phases.backbone));
  return phases;
}

} // namespace

void beside_calculix(Bench &bench) {
  race(bench, {"35,000 unknowns, 4 steps", "small", four_steps, elastic_agreement});
}

void bent_beside_calculix(Bench &bench) {
  race(bench, {"35,000 unknowns with yield and a large deflection", "small_bent",
               test::source_folder / "benchmarks/two_hole_bent.prm", plastic_agreement});
}

void joint_sizes(Bench &bench) {
  const Settings model = on_one_thread(bench, "medium");
  const Run medium = run_case(bench, four_steps, model);
  const std::string log =
      bench
          .run(test::driver_command(four_steps, "out",
                                    model +
                                        Settings{"Solver/Linear solver=direct", "Loading/Steps=1"}))
          .errors;
  const double cholesky = number_after(log, "ordered in") + number_after(log, "factorised in");
  Bench::say(fmt::format("one factorisation: {:.3g} s", cholesky));
  bench.report("140,000 unknowns, 4 steps, in Cholesky factorisations with their ordering",
               medium.seconds / cholesky, "×");

  const Settings plain = joint_of_size(bench, "medium");
  bench.report(
      "Two threads against one at 140,000",
      medium.seconds / run_case(bench, four_steps, plain + Settings{"--threads=2"}).seconds, "×");
  bench.report("Two ranks against one at 140,000",
               medium.seconds / run_case(bench, four_steps, model, 2).seconds, "×");
}

void large_joint(Bench &bench) {
  const Run medium = run_case(bench, four_steps, on_one_thread(bench, "medium"));
  const Run large = run_case(bench, four_steps, on_one_thread(bench, "large"));
  bench.report("1,000,000 against 140,000 unknowns: time", large.seconds / medium.seconds, "×");
  bench.report("Peak memory at 1,000,000 unknowns", large.megabytes / 1e3, "GB");
}

void joint_cycles(Bench &bench) {
  const Settings model = on_one_thread(bench, "small");
  const double clamping = run_case(bench, four_steps, model).seconds;
  bench.report("35,000 unknowns with friction, 200 steps of cyclic shear, against those 4 steps",
               run_case(bench, cycles, model).seconds / clamping, "×");
  const Settings tables_only = {"Output/Fields=false", "Output/Checkpoints=false"};
  bench.report("The same without fields and checkpoints in either",
               run_case(bench, cycles, model + tables_only).seconds /
                   run_case(bench, four_steps, model + tables_only).seconds,
               "×");
}

void joule_heat(Bench &bench) {
  const std::string heated = test::source_folder / "benchmarks/two_hole_heat.prm";
  const Settings model = on_one_thread(bench, "small");
  const double mechanical = run_case(bench, four_steps, model).seconds;
  const Run steady = run_case(bench, heated, model);
  Bench::say(
      fmt::format("steady: {:.4g} degrees", steady.steps.at("upper.peak_temperature").back()));
  bench.report("35,000 unknowns with current, heat and expansion, against the mechanical run",
               steady.seconds / mechanical, "×");
  const Run timed =
      run_case(bench, heated, model + Settings{"Stage warm/Duration=600", "Stage warm/Steps=100"});
  Bench::say(fmt::format("{} steps in time", timed.total("time_steps")));
  bench.report("The same with 100 steps in time", timed.seconds / mechanical, "×");
}

void solver_choice(Bench &bench) {
  std::vector<std::pair<std::string, Settings>> models = {
      {four_steps, on_one_thread(bench, "small")},
      {four_steps, on_one_thread(bench, "medium")},
      {cycles, on_one_thread(bench, "small") + Settings{"Stage shake/Cycles=1"}}};
  for (const auto &entry : std::filesystem::directory_iterator(test::source_folder / "prm"))
    if (entry.path().stem() == "brake_reuss")
      models.emplace_back(entry.path(), Settings{"--threads=1", "Backbone first/Amplitudes=0.01"});
    else if (entry.path().extension() == ".prm")
      models.emplace_back(entry.path(), Settings{"--threads=1"});

  double worst = 0;
  for (const auto &[file, settings] : models) {
    const double chosen = run_case(bench, file, settings).seconds;
    for (const std::string method : {"direct", "condensed", "iterative"}) {
      const Settings fixed = settings + Settings{"Solver/Linear solver=" + method};
      worst = std::max(worst, chosen / run_case(bench, file, fixed).seconds);
    }
  }
  bench.report("`auto` against the best fixed choice, worst of those models and the examples",
               worst, "×");
}

void beam_preload(Bench &bench) {
  if (bench.beam.empty())
    return Bench::say("skipped: name the beam's folder with --beam");
  const std::filesystem::path folder = absolute(bench.beam);
  const Settings model = mesh(bench, folder / "beam.geo", "-3") + Settings{"--threads=1"};
  const auto seconds_with = [&](const std::string &update) {
    return run_case(bench, folder / "preload.prm",
                    model + Settings{"Solver/Newton update=" + update})
        .seconds;
  };
  bench.report("The Brake–Reuss beam's preload: `projected` against `plain`",
               seconds_with("projected") / seconds_with("plain"), "×");
}

void beam_vibration(Bench &bench) {
  const Settings command = test::driver_command(
      test::source_folder / "prm/brake_reuss.prm", "out",
      mesh(bench, "meshes/brake_reuss.geo", "-3 -setnumber around 2") + Settings{"--threads=1"});
  const Phases ours = time_phases(bench, command);
  bench.report("The Brake–Reuss beam: six modes against the rest of the run",
               ours.modes / ours.preload, "×");
  bench.report("A backbone of 8 amplitudes against that", ours.backbone / ours.preload, "×");
  if (bench.release.empty())
    return;
  Settings released = command + Settings{"--set", "Interface joint/Micro problem/Edges=periodic"};
  released.front() = absolute(bench.release);
  const Phases theirs = time_phases(bench, released);
  bench.report("That backbone: gain over the release", theirs.backbone / ours.backbone, "×");
  bench.report("Its peak memory against the release's", ours.megabytes / theirs.megabytes, "×");
}

} // namespace asperity::benchmark
