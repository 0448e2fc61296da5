// Solves the case again with other surfaces, and keeps only its last results.
#include "base/stopwatch.h"
#include "measure/bodies.h"
#include "measure/micro_scale.h"
#include "measure/mode_table.h"
#include "measure/step_columns.h"
#include "output/file_names.h"
#include "run/phases.h"

namespace asperity::driver {
namespace {

Row with_frequencies(Row row, const Table &modes) {
  const std::vector<double> frequencies = modes["frequency"];
  for (std::size_t m = 0; m < frequencies.size(); ++m)
    row.push_back({fmt::format("mode_{}.frequency", m + 1), frequencies[m]});
  return row;
}

Row solve_varied(Run &run, const SurfaceVariation &variation) {
  Case varied = run.input;
  for (InterfaceInput &interface : varied.interfaces)
    interface.roughness.vary(variation);
  Log unheard(nullptr); // its warnings would be those of the run itself
  MemoryBudget memory(run.ranks.size, run.ranks.on_this_machine());
  PreparedMesh whole;
  run.ranks.together([&] { whole = prepare_mesh(varied, run.origin.seam_rule, memory, unheard); });
  const Parts parts = make_parts(whole, varied, run.ranks, memory, unheard);
  whole = {};

  Statics statics(parts, varied, unheard);
  SolvedStep last;
  for (int step = 1; step <= varied.loading.steps; ++step)
    last = statics.solve_step(step);
  store_tables(parts.joints, run.ranks, unheard);
  Row row = measure_step(parts, varied, statics, last, measure_nodes(parts, statics)).row;
  if (varied.vibration.modes == 0)
    return row;
  statics.mechanics.come_to_rest();
  Vibration vibration(parts, varied, statics.mechanics, varied.vibration.without);
  return with_frequencies(row, tabulate_modes(parts, varied.space, vibration,
                                              vibration.find_modes(varied.vibration.modes)));
}

Row try_varied(Run &run, const SurfaceVariation &variation, const std::string &title, Row own) {
  const Activity activity("the case with " + title);
  const Stopwatch stopwatch;
  try {
    Row row = solve_varied(run, variation);
    run.log.say(fmt::format("scatter: {}  {:.2f} s", title, stopwatch.seconds()));
    return row;
  } catch (const ConvergenceError &error) {
    run.log.warn(fmt::format("The case with {} did not converge, so the scatter lacks it: {}",
                             title, error.what()));
  }
  for (NamedValue &entry : own)
    entry.value = NAN;
  return own;
}

/// The scans of every pool that share a run.
std::string name_of_run(const Case &input, std::size_t number) {
  std::vector<std::string> names;
  for (const InterfaceInput &interface : input.interfaces)
    for (const Roughness::Listed &listed : interface.roughness.surfaces()) {
      const std::vector<std::string> &all = listed.set.names;
      const std::string &name = all[number % all.size()];
      if ((all.size() > 1 || input.most_scans() == 1) && std::ranges::count(names, name) == 0)
        names.push_back(name);
    }
  return fmt::format("{}", fmt::join(names, " + "));
}

bool assumes_wavelengths(const Case &input) {
  for (const InterfaceInput &interface : input.interfaces)
    for (const Roughness::Listed &listed : interface.roughness.surfaces())
      if (listed.set.source == SurfaceSet::Source::statistics)
        return true;
  return false;
}

Scatter find_scatter(Run &run) {
  const Case &input = run.input;
  const RunResults &own = run.results;
  const Table &steps = own.history.steps;
  Scatter scatter{with_frequencies(steps.row(steps.rows() - 1), own.vibration.modes)};
  const std::size_t count = input.most_scans();
  for (std::size_t k = 0; k < count; ++k) {
    const std::string &name = scatter.scans.emplace_back(name_of_run(input, k));
    scatter.by_scan.add_row(count > 1 ? try_varied(run, {k}, name + " alone", scatter.own)
                                      : scatter.own);
  }
  if (assumes_wavelengths(input)) {
    scatter.by_wavelength.add_row(try_varied(run, {{}, 0.5}, "halved wavelengths", scatter.own));
    scatter.by_wavelength.add_row(try_varied(run, {{}, 2}, "doubled wavelengths", scatter.own));
  }
  return scatter;
}

std::string scatter_csv(const Scatter &scatter, const Case &input) {
  Table table;
  table.set_words("scan", scatter.scans);
  table.set_words("stage", input.loading.stage_names());
  for (std::size_t k = 0; k < scatter.by_scan.rows(); ++k) {
    Row row = scatter.by_scan.row(k);
    row.insert(row.begin(), {"scan", double(k)});
    table.add_row(row);
  }
  return table.csv();
}

} // namespace

void scatter(Run &run) {
  run.statics.reset();
  run.model.reset();
  run.results.scatter = find_scatter(run);
  run.folder->write(file_names::scatter,
                    [&](std::ostream &out) { out << scatter_csv(run.results.scatter, run.input); });
}

} // namespace asperity::driver
