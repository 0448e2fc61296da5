#pragma once

#include "base/files.h"
#include "helpers/process.h"

#include <string>
#include <vector>

namespace asperity::benchmark {

/// What all benchmarks share: their folders, and the table of results.
class Bench {
public:
  /// Adds a row to the table.
  void report(const std::string &work, double measured, const std::string &unit);
  /// Shows a detail at once.
  static void say(const std::string &line);

  /// Runs a program in the scratch folder. Throws if it fails.
  test::Outcome run(const std::vector<std::string> &command) const;

  std::string table() const;

  std::filesystem::path output = "output/benchmark", scans, beam, release;
  ScratchFolder scratch;

private:
  std::string rows;
};

void cold_solves(Bench &bench);
void rising_loads(Bench &bench);
void rising_loads_on_a_fine_grid(Bench &bench);
void high_contact(Bench &bench);
void measured_scans(Bench &bench);

void set_up(Bench &bench);
void large_grids(Bench &bench);
void full_table(Bench &bench);
void solver_threads(Bench &bench);
void hardness(Bench &bench);
void edges(Bench &bench);
void gap_flow(Bench &bench);
void python(Bench &bench);
void reading(Bench &bench);

void paper_schemes(Bench &bench);
void model_size(Bench &bench);
void rank_memory(Bench &bench);
void table_law(Bench &bench);
void wait_for_a_law(Bench &bench);
void laws_against_release(Bench &bench);
void many_points(Bench &bench);
void conduction(Bench &bench);
void friction(Bench &bench);
void yielding_friction(Bench &bench);
void host_assembly(Bench &bench);
void c_law(Bench &bench);

void beside_calculix(Bench &bench);
void bent_beside_calculix(Bench &bench);
void flange_beside_calculix(Bench &bench);
void large_deck(Bench &bench);
void joint_sizes(Bench &bench);
void large_joint(Bench &bench);
void joint_cycles(Bench &bench);
void cycles_against_release(Bench &bench);
void joule_heat(Bench &bench);
void wet_flange(Bench &bench);
void response_curves(Bench &bench);
void steps_in_time(Bench &bench);
void blow_beside_calculix(Bench &bench);
void solver_choice(Bench &bench);
void beam_preload(Bench &bench);
void beam_vibration(Bench &bench);

void many_steps(Bench &bench);
void many_interfaces(Bench &bench);
void sorted_gap_list(Bench &bench);

} // namespace asperity::benchmark
