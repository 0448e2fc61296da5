#include "run/backbone_runner.h"

#include "base/archive.h"
#include "base/stopwatch.h"
#include "output/file_names.h"

namespace asperity::driver {
namespace {

/// Of all that one amplitude's result depends on.
std::uint64_t key_of(const Run &run, const std::string &identity, double amplitude) {
  std::string text = fmt::format("{} {} {} {}", run.input.loading.steps, run.input.loading.end_time,
                                 identity, amplitude);
  if (run.input.vibration.has_stress_stiffening)
    text += " stiffened";
  for (const auto &[name, value] : run.origin.identity)
    text += fmt::format("\n{}={}", name, value);
  return fingerprint(text);
}

} // namespace

BackboneRunner::BackboneRunner(Run &run) : run(run) {
  if (run.input.vibration.backbones.empty() && run.input.vibration.responses.empty())
    return;
  const std::string bytes = run.folder->read_kept(file_names::backbone_store);
  try {
    if (!bytes.empty())
      store = unpack_backbones(bytes, file_names::backbone_store);
  } catch (const InputError &error) {
    run.log.warn(fmt::format("The backbones start again. {}", error.what()));
  }
}

BackbonePoint BackboneRunner::operator()(Backbone &backbone, const Task &task, double amplitude) {
  const Stopwatch stopwatch;
  const std::uint64_t key = key_of(run, task.identity, amplitude);
  const bool is_known = store.contains(key);
  try {
    if (!is_known)
      store.emplace(key, backbone.run(amplitude));
  } catch (const ConvergenceError &error) {
    throw ConvergenceError(fmt::format("{} did not converge at the amplitude {:g}: {}. Try more "
                                       "Steps, or smaller {}.",
                                       task.heading.title(), amplitude, error.what(),
                                       task.heading.kind == "Backbone" ? "Amplitudes" : "Forces"));
  }
  const BackbonePoint &point = store.at(key);
  if (run.input.output.checkpoints && !is_known)
    run.folder->write(file_names::backbone_store, [&](std::ostream &out) { out << pack(store); });

  run.log.say(fmt::format("{}  {:<8g} frequency {:<9.6g} damping {:.3g} %  {}", task.title,
                          amplitude, point.frequency,
                          100 * (point.damping_ratio + task.material_damping),
                          is_known ? "resumed" : fmt::format("{:.2f} s", stopwatch.seconds())));
  if (point.drift > 1)
    run.log.warn(
        fmt::format("{}: at the amplitude {:g} the loops have not settled, as when a joint "
                    "creeps or wears. Its values are those of the last cycle.",
                    task.heading.title(), amplitude));
  for (const Joint &joint : run.model->parts.joints)
    for (const std::string &warning : joint.interface().warnings())
      run.log.warn(joint.input.heading.title() + ": " + warning);
  return point;
}

} // namespace asperity::driver
