#include "run_vibration.h"

#include "analysis/backbone.h"
#include "analysis/model_view.h"
#include "base/archive.h"
#include "base/stopwatch.h"
#include "output/file_names.h"
#include "output/vibration_files.h"

namespace asperity::driver {
namespace {

/// The report draws so many modes.
constexpr std::size_t drawn_modes = 12;

std::vector<Eigenpair> run_modes(const VibrationRun &run, Linearised &linearised,
                                 VibrationResults &results) {
  const Activity activity("modes");
  const Stopwatch stopwatch;
  std::vector<Eigenpair> modes = linearised.find_modes(run.input.vibration.modes);
  results.modes = linearised.tabulate(modes);
  run.folder.write(file_names::modes, [&](std::ostream &out) { out << results.modes.csv(); });
  for (std::size_t m = 0; m < modes.size(); ++m) {
    const CellFields fields = run.evaluate_cells({modes[m].shape});
    run.folder.add_mode_shape(m + 1, fields.bases.empty() ? "" : vtk::encode(fields.cells));
    if (m < drawn_modes)
      results.shapes.push_back(gather_skin(fields, run.parts.displacement.ranks));
  }
  run.log.say(fmt::format("modes at {:.6g}  {:.2f} s", fmt::join(results.modes["frequency"], ", "),
                          stopwatch.seconds()));
  return modes;
}

/// Of all that one amplitude's result depends on.
std::uint64_t key_of(const VibrationRun &run, const BackboneInput &backbone, double amplitude) {
  std::string text = fmt::format(
      "{} {} {} {} {} {} {}", run.input.loading.steps, run.input.loading.end_time, backbone.mode,
      backbone.measure_at.text, fmt::join(backbone.direction.value_or(Vector3{}), " "),
      backbone.steps, amplitude);
  for (const auto &[name, value] : run.identity)
    text += fmt::format("\n{}={}", name, value);
  return fingerprint(text);
}

BackboneStore kept_backbones(const VibrationRun &run) {
  const std::string bytes = run.folder.read_kept(file_names::backbone_store);
  try {
    return bytes.empty() ? BackboneStore() : unpack_backbones(bytes, file_names::backbone_store);
  } catch (const InputError &error) {
    run.log.warn(fmt::format("The backbones start again. {}", error.what()));
    return {};
  }
}

void check_resolution(const VibrationRun &run, const BackboneInput &input,
                      const Backbone &backbone) {
  const double least = backbone.least_resolved_amplitude();
  if (std::ranges::min(backbone.amplitudes()) < least)
    run.log.warn(
        fmt::format("{}: below the amplitude {:.2g} the slip is finer than the friction of a "
                    "worn surface resolves. There the frequency holds, but the joints' damping is "
                    "rough, and may be 0. Take it from greater Amplitudes.",
                    input.heading.title(), least));
}

void run_backbone(const VibrationRun &run, const BackboneInput &input, Backbone &backbone,
                  BackboneStore &store, RunResults &results) {
  BackboneResults &own = results.vibration.backbones.back();
  const std::vector<double> amplitudes = backbone.amplitudes();
  for (const double amplitude : amplitudes) {
    const std::string title = fmt::format("{}, amplitude {}/{}", input.heading.title(),
                                          own.points.size() + 1, amplitudes.size());
    const Activity activity(title);
    const Stopwatch stopwatch;
    const std::uint64_t key = key_of(run, input, amplitude);
    const bool is_known = store.contains(key);
    try {
      if (!is_known)
        store.emplace(key, backbone.run(amplitude));
    } catch (const ConvergenceError &error) {
      throw ConvergenceError(fmt::format("{} did not converge at the amplitude {:g}: {}. Try more "
                                         "Steps, or smaller Amplitudes.",
                                         input.heading.title(), amplitude, error.what()));
    }
    const BackbonePoint &point = own.points.emplace_back(store.at(key));
    if (run.input.output.checkpoints && !is_known)
      run.folder.write(file_names::backbone_store, [&](std::ostream &out) { out << pack(store); });
    run.folder.write(file_names::backbone(file_names::stem_for(input.heading.name)),
                     [&](std::ostream &out) { out << tabulate(own, results.interfaces).csv(); });

    run.log.say(fmt::format("{}  {:<8g} frequency {:<9.6g} damping {:.3g} %  {}", title, amplitude,
                            point.frequency, 100 * (point.damping_ratio + input.material_damping),
                            is_known ? "resumed" : fmt::format("{:.2f} s", stopwatch.seconds())));
    if (point.drift > 1)
      run.log.warn(
          fmt::format("{}: at the amplitude {:g} the loops have not settled, as when a joint "
                      "creeps or wears. Its values are those of the last cycle.",
                      input.heading.title(), amplitude));
    for (const Joint &joint : run.parts.joints)
      for (const std::string &warning : joint.interface().warnings())
        run.log.warn(joint.input.heading.title() + ": " + warning);
  }
}

} // namespace

void VibrationRun::run(RunResults &results) const {
  Linearised linearised(parts, input, mechanics);
  if (input.output.matrices)
    write_matrices(folder, linearised.export_matrices());
  if (input.vibration.modes == 0)
    return;
  const std::vector<Eigenpair> modes = run_modes(*this, linearised, results.vibration);

  // All are set up first, so that a bad one is refused before any has run.
  std::vector<Backbone> backbones;
  backbones.reserve(input.vibration.backbones.size());
  for (std::size_t b = 0; b < input.vibration.backbones.size(); ++b) {
    backbones.emplace_back(parts, input, b, mechanics, linearised, modes);
    check_resolution(*this, input.vibration.backbones[b], backbones.back());
  }
  BackboneStore store = backbones.empty() ? BackboneStore() : kept_backbones(*this);
  for (std::size_t b = 0; b < backbones.size(); ++b) {
    const BackboneInput &given = input.vibration.backbones[b];
    results.vibration.backbones.push_back({given.heading.name, given.measure_at.text, given.mode,
                                           frequency_of(modes[given.mode].value),
                                           given.material_damping});
    run_backbone(*this, given, backbones[b], store, results);
  }
}

} // namespace asperity::driver
