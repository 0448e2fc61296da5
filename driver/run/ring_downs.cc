// Takes frequency and damping from the free decay in the last stage with Inertia.
#include "base/geometry/principal_axes.h"
#include "measure/decay.h"
#include "output/file_names.h"
#include "output/vibration_files.h"
#include "run/phases.h"

namespace asperity::driver {
namespace {

/// A vibration below this share of the group's displacement is the solver's error.
constexpr double least_true_share = 1e-7;

/// The axis along which the group moves most, with its greatest component positive.
Vector3 main_direction(const Trace &trace) {
  Vector3 mean{};
  for (const Vector3 &displacement : trace.displacements)
    mean += (1 / double(trace.displacements.size())) * displacement;
  Gram spread(3);
  for (const Vector3 &displacement : trace.displacements)
    spread.add(displacement - mean);
  const std::vector<double> axis = spread.principal_axes()[0].direction;
  const double greatest =
      std::ranges::max(axis, {}, [](double component) { return std::abs(component); });
  return std::copysign(1, greatest) * Vector3{axis[0], axis[1], axis[2]};
}

/// The clock from which on the loads stay as they are.
double start_of_decay(const Run &run) {
  const std::vector<Stage> &stages = run.input.loading.stages;
  const auto last = std::find_if(stages.rbegin(), stages.rend(), std::mem_fn(&Stage::has_inertia));
  const double change = run.statics->mechanics.motion->loads().last_change();
  return last->clock_before + (change > 0 ? last->duration * (last->cycles - 1 + change) : 0);
}

RingDownResults analyse(const Run &run, const RingDownInput &input, const Trace &trace) {
  RingDownResults found{input.heading.name, input.measure_at.text, trace.clocks};
  const Vector3 direction = input.direction.value_or(main_direction(trace));
  for (const Vector3 &displacement : trace.displacements)
    found.displacements.push_back(dot(displacement, direction));

  std::optional<double> near = input.frequency;
  if (const std::vector<BackboneResults> &backbones = run.results.vibration.backbones;
      input.backbone && *input.backbone < backbones.size())
    near = backbones[*input.backbone].linear_frequency;
  const std::size_t first =
      std::ranges::lower_bound(trace.clocks, start_of_decay(run)) - trace.clocks.begin();
  found.points = analyse_decay(std::span(found.clocks).subspan(first),
                               std::span(found.displacements).subspan(first), near);
  double greatest = 0;
  for (const Vector3 &displacement : trace.displacements)
    greatest = std::max(greatest, norm(displacement));
  std::erase_if(found.points, [&](const DecayPoint &point) {
    return point.amplitude < least_true_share * greatest;
  });
  return found;
}

} // namespace

void analyse_ring_downs(Run &run) {
  if (!run.results.failure.empty())
    return;
  for (const RingDownInput &input : run.input.vibration.ring_downs) {
    const std::map<std::string, Trace> &traces = run.statics->mechanics.motion->traces();
    if (!traces.contains(input.measure_at.text)) {
      run.log.warn(input.heading.title() +
                   " gets no ring-down, since the motion of its group was not "
                   "recorded before the run was resumed.");
      continue;
    }
    const RingDownResults &found = run.results.vibration.ring_downs.emplace_back(
        analyse(run, input, traces.at(input.measure_at.text)));
    const std::string stem = file_names::stem_for(input.heading.name);
    run.folder->write(file_names::motion(stem),
                      [&](std::ostream &out) { out << tabulate_motion(found).csv(); });
    if (found.points.empty())
      run.log.warn(fmt::format(
          "{} gets no ring-down: the last stage with Inertia has fewer than {} cycles of "
          "free vibration after its loads have ended, or too few to part it from other vibrations. "
          "Raise its Duration, or drive that mode more strongly along the Direction.",
          input.heading.title(), least_decay_cycles));
    else
      run.folder->write(file_names::ring_down(stem),
                        [&](std::ostream &out) { out << tabulate(found).csv(); });
  }
}

} // namespace asperity::driver
