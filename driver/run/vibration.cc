// What a run does after its last step: matrices, modes, backbones and responses, each with its
// files.
#include "base/stopwatch.h"
#include "measure/deck_results.h"
#include "measure/mode_table.h"
#include "measure/model_view.h"
#include "output/file_names.h"
#include "output/frd.h"
#include "output/vibration_files.h"
#include "run/responses.h"

namespace asperity::driver {
namespace {

/// The report draws so many modes.
constexpr std::size_t drawn_modes = 12;

std::vector<Eigenpair> run_modes(Run &run, Vibration &vibration, VibrationResults &results) {
  const Activity activity("modes");
  const Stopwatch stopwatch;
  const VibrationInput &input = run.input.vibration;
  double highest = 0;
  for (const ResponseInput &response : input.responses)
    highest = std::max(highest, response.highest_frequency);
  std::vector<Eigenpair> all =
      input.responses.empty() ? vibration.find_modes(input.modes)
                              : find_modes_around(vibration, input.modes, highest,
                                                  count_modes(*run.statics->mechanics.problem));
  const auto is_reached = [&](const Eigenpair &mode) {
    return frequency_of(mode.value) <= highest;
  };
  const std::span<const Eigenpair> modes = std::span(all).first(
      std::max<std::size_t>({input.modes, std::size_t(std::ranges::count_if(all, is_reached)), 1}));
  results.modes = tabulate_modes(run.model->parts, run.input.space, vibration, modes);
  run.folder->write(file_names::modes, [&](std::ostream &out) { out << results.modes.csv(); });
  for (std::size_t m = 0; m < modes.size(); ++m) {
    const Solid &solid = *run.model->parts.solid;
    const NodalResults nodes{solid.cells.at_nodes(solid.cells.field, modes[m].shape),
                             solid.nodal_changes(modes[m].shape)};
    const CellFields fields = run.model->draw(nodes);
    if (run.input.output.frd)
      run.folder->add_to_frd(
          frd::blocks({run.input.loading.stages.size() + 1, frequency_of(modes[m].value), m + 1},
                      gather_numbered(run.model->parts, nodes)));
    run.folder->add_mode_shape(m + 1, fields.bases.empty() ? "" : run.encoder.encode(fields.cells));
    if (m < drawn_modes)
      results.shapes.push_back(gather_skin(fields, run.ranks));
  }
  run.log.say(fmt::format("modes at {:.6g}  {:.2f} s", fmt::join(results.modes["frequency"], ", "),
                          stopwatch.seconds()));
  return all;
}

std::vector<double> amplitudes_of(const BackboneInput &input, const Backbone &backbone) {
  return input.amplitudes.empty() ? backbone.default_amplitudes() : input.amplitudes;
}

void check_resolution(Run &run, const BackboneInput &input, const Backbone &backbone) {
  const double least = backbone.least_resolved_amplitude();
  if (std::ranges::min(amplitudes_of(input, backbone)) < least)
    run.log.warn(
        fmt::format("{}: below the amplitude {:.2g} the slip is finer than the friction of a "
                    "worn surface resolves. There the frequency holds, but the joints' damping is "
                    "rough, and may be 0. Take it from greater Amplitudes.",
                    input.heading.title(), least));
}

void run_backbone(Run &run, const BackboneInput &input, Backbone &backbone,
                  BackboneRunner &runner) {
  BackboneResults &own = run.results.vibration.backbones.back();
  const std::vector<double> amplitudes = amplitudes_of(input, backbone);
  const std::string identity =
      fmt::format("{} {} {} {}", input.mode, input.measure_at.text,
                  fmt::join(input.direction.value_or(Vector3{}), " "), input.steps);
  TimeLeft time_left;
  for (const double amplitude : amplitudes) {
    time_left.begin_step(int(amplitudes.size() - own.points.size()));
    const std::string title = fmt::format("{}, amplitude {}/{}", input.heading.title(),
                                          own.points.size() + 1, amplitudes.size());
    const Activity activity([&] { return title + ", " + time_left.describe(); });
    own.points.push_back(
        runner(backbone, {input.heading, title, identity, input.material_damping}, amplitude));
    run.folder->write(
        file_names::backbone(file_names::stem_for(input.heading.name)),
        [&](std::ostream &out) { out << tabulate(own, run.results.interfaces).csv(); });
  }
}

/// All are set up first, so that a bad one is refused before any has run.
void run_cycles(Run &run, Vibration &vibration, const std::vector<Eigenpair> &modes) {
  const Parts &parts = run.model->parts;
  const std::vector<BackboneInput> &inputs = run.input.vibration.backbones;
  std::vector<Backbone> backbones;
  backbones.reserve(inputs.size());
  for (const BackboneInput &input : inputs) {
    backbones.emplace_back(plan_backbone(input, parts, modes), parts, run.input.solver,
                           run.statics->mechanics, vibration, modes);
    check_resolution(run, input, backbones.back());
  }
  Responses responses(run, vibration, modes);
  BackboneRunner runner(run);
  for (std::size_t b = 0; b < backbones.size(); ++b) {
    const BackboneInput &given = inputs[b];
    run.results.vibration.backbones.push_back({given.heading.name, given.measure_at.text,
                                               given.mode, frequency_of(modes[given.mode].value),
                                               given.material_damping});
    run_backbone(run, given, backbones[b], runner);
  }
  responses.find_curves(runner);
}

} // namespace

void find_stage_modes(Run &run, const Stage &stage) try {
  const Activity activity("modes");
  Problem &problem = *run.statics->mechanics.problem;
  if (stage.modes >= count_modes(problem))
    fail("{}: the supports leave this mesh only {} motions. Ask for fewer Modes than that.",
         stage.heading.subject(), count_modes(problem));
  Vibration vibration(run.model->parts, run.input, run.statics->mechanics);
  const Table modes = tabulate_modes(run.model->parts, run.input.space, vibration,
                                     vibration.find_modes(stage.modes));
  problem.stop_linearising();
  run.folder->write(file_names::stage_modes(file_names::stem_for(stage.heading.name)),
                    [&](std::ostream &out) { out << modes.csv(); });
  run.log.say(fmt::format("modes after {} at {:.6g}", stage.heading.name,
                          fmt::join(modes["frequency"], ", ")));
} catch (const ConvergenceError &error) {
  throw ConvergenceError(fmt::format("{}: {}", stage.heading.subject(), error.what()));
}

void vibrate(Run &run) try {
  if (!run.input.vibration.finds_modes() && !run.input.output.matrices)
    return;
  run.statics->mechanics.come_to_rest();
  Vibration vibration(run.model->parts, run.input, run.statics->mechanics,
                      run.input.vibration.without);
  if (run.input.output.matrices)
    write_matrices(*run.folder, vibration.export_matrices());
  if (run.input.vibration.finds_modes())
    run_cycles(run, vibration, run_modes(run, vibration, run.results.vibration));
} catch (const ConvergenceError &error) {
  throw ConvergenceError(fmt::format("{}: {}", run.request.file.string(), error.what()));
}

} // namespace asperity::driver
