#include "bench.h"

#include "base/program.h"

#include <CLI/CLI.hpp>

#include <fmt/format.h>

namespace asperity::benchmark {
namespace {

int run(int argc, char **argv) {
  const std::vector<std::pair<std::string, void (*)(Bench &)>> all = {
      {"cold", cold_solves},
      {"rising", rising_loads},
      {"fine", rising_loads_on_a_fine_grid},
      {"high", high_contact},
      {"scans", measured_scans},
      {"setup", set_up},
      {"threads", solver_threads},
      {"large", large_grids},
      {"hardness", hardness},
      {"edges", edges},
      {"flow", gap_flow},
      {"python", python},
      {"reading", reading},
      {"paper", paper_schemes},
      {"size", model_size},
      {"table", table_law},
      {"wait", wait_for_a_law},
      {"laws", laws_against_release},
      {"points", many_points},
      {"conduction", conduction},
      {"friction", friction},
      {"host", host_assembly},
      {"c", c_law},
      {"ranks", rank_memory},
      {"steps", many_steps},
      {"interfaces", many_interfaces},
      {"gaps", sorted_gap_list},
      {"yielding", yielding_friction},
      {"full", full_table},
      {"calculix", beside_calculix},
      {"bending", bent_beside_calculix},
      {"flange", flange_beside_calculix},
      {"deck", large_deck},
      {"joint", joint_sizes},
      {"million", large_joint},
      {"cycles", joint_cycles},
      {"shear", cycles_against_release},
      {"joule", joule_heat},
      {"leak", wet_flange},
      {"response", response_curves},
      {"motion", steps_in_time},
      {"blow", blow_beside_calculix},
      {"solvers", solver_choice},
      {"beam", beam_preload},
      {"vibration", beam_vibration}};
  std::vector<std::string> names, chosen;
  names.reserve(all.size());
  for (const auto &entry : all)
    names.push_back(entry.first);

  Bench bench;
  CLI::App app("Measures speed and memory, as ratios within one run. Use an idle machine.",
               "asperity-benchmark");
  app.add_option("names", chosen, "The benchmarks to run (all)")->check(CLI::IsMember(names));
  app.add_option("--scans", bench.scans,
                 "A folder with matrix-3.txt, x3p-2.x3p and instruments/plu-1.plu")
      ->check(CLI::ExistingDirectory);
  app.add_option("--beam", bench.beam,
                 "A folder with the Brake-Reuss beam's beam.geo and preload.prm")
      ->check(CLI::ExistingDirectory);
  app.add_option("--release", bench.release, "The program asperity of the previous release")
      ->check(CLI::ExistingFile);
  app.add_option("--output", bench.output, "The folder for the results (output/benchmark)");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  }
  create_directories(bench.output);
  for (const auto &[name, measure] : all)
    if (chosen.empty() || std::count(chosen.begin(), chosen.end(), name) > 0) {
      Bench::say("== " + name);
      measure(bench);
    }
  write_file(bench.output / "results.md", bench.table());
  fmt::print("{}", bench.table());
  return done;
}

} // namespace
} // namespace asperity::benchmark

int main(int argc, char **argv) {
  return asperity::run_program([&] { return asperity::benchmark::run(argc, argv); });
}
