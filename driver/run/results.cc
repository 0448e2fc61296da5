// All that the report shows beside the steps. Only the first rank gets the whole of it.
#include "analysis/joint_summary.h"
#include "measure/bodies.h"
#include "measure/deck_results.h"
#include "measure/heat_columns.h"
#include "measure/micro_scale.h"
#include "measure/model_view.h"
#include "measure/step_columns.h"
#include "measure/stress_error.h"
#include "measure/verdict.h"
#include "run/phases.h"

namespace asperity::driver {
namespace {

/// Beyond this error in the energy norm, the strain energy is off by more than 4 %.
constexpr double tolerable_mesh_error = 0.2;

void view_bodies(Run &run) {
  const Parts &parts = run.model->parts;
  RunResults &results = run.results;
  const NodalResults nodes = measure_nodes(parts, *run.statics);
  const CellFields fields = run.model->draw(nodes);
  results.skin = gather_skin(fields, run.ranks);
  results.actions =
      gather_actions(parts, run.input, run.failure ? nullptr : &run.statics->mechanics,
                     run.statics->current_stage());
  results.yielded = find_yielded(parts, nodes.states);
  for (const auto &[subject, text] : results.yielded)
    run.log.say(fmt::format("{} {}", subject, text));
  if (!run.failure && !run.statics->mechanics.is_moving()) // an instant may have hardly any stress
    results.mesh_error = estimate_error(fields, run.input.bodies, run.input.space.is_axisymmetric(),
                                        parts.size, run.ranks);
  if (results.mesh_error > tolerable_mesh_error)
    run.log.warn(fmt::format(
        "The mesh is too coarse: its error in the energy norm is about {:.0f} %. Refine "
        "it where the stress changes fast, or set Mesh/Order = 2 or Mesh/Refinements. A "
        "load or a support on a single point raises this figure too.",
        100 * results.mesh_error));
}

/// Returns the most worn one.
WornSurface write_worn_surfaces(Run &run, const Joint &joint) {
  WornSurface most_worn = worn_surface(joint, most_worn_point(joint));
  if (joint.input.worn_surfaces == WornSurfaces::most_worn)
    run.folder->write_worn_surface(joint.name(), most_worn, run.input.units.length);
  if (joint.input.worn_surfaces == WornSurfaces::all)
    for (std::size_t k = 0; k < joint.connection->points.size(); ++k)
      run.folder->write_worn_surface(joint.name(), worn_surface(joint, k), run.input.units.length);
  return most_worn;
}

/// After a failure the state may have moved on from the last step that was recorded.
void view_joints(Run &run) {
  const std::vector<Joint> &joints = run.model->parts.joints;
  std::vector<InterfaceResults> &all = run.results.interfaces;
  for (const FacetWatch &watch : run.facets)
    watch.warn(run.log);
  all.resize(joints.size());
  run.ranks.on_first([&] {
    for (std::size_t k = 0; k < joints.size(); ++k)
      all[k] = examine_interface(joints[k], run.results.history, run.log);
  });
  const Leaks leaks =
      measure_leaks(run.failure ? nullptr : run.statics->fluid.get(), run.model->parts, run.input);
  for (const auto &[k, pressure] : leaks.sealing_pressures) {
    all[k].sealing_pressure = pressure;
    run.ranks.on_first(
        [&, k = k] { all[k].channels = view_channels(joints[k], all[k].sealing_pressure); });
  }
  for (std::size_t k = 0; k < joints.size(); ++k) {
    view_joint(joints[k], *run.statics->mechanics.problem, all[k]);
    if (run.statics->fluid)
      all[k].wet_length = run.statics->fluid->wet_length(k);
    if (run.failure)
      continue;
    all[k].points = measure_points(joints[k], k, run.statics->conductors, leaks, run.input.units);
    all[k].replaced = compare_with_deck(joints[k], run.input.laws);
    if (wears_surfaces(joints[k]))
      all[k].most_worn = write_worn_surfaces(run, joints[k]);
  }
}

void list_names(const Case &input, RunResults &results) {
  results.stages = input.loading.stage_names();
  results.planned_steps = input.loading.steps;
  for (const Stage &stage : input.loading.stages)
    results.last_rows_of_stages.push_back(stage.last_step() - 1);
  for (const Boundary &boundary : input.boundaries)
    results.boundaries.push_back(boundary.heading.name);
  for (const Bolt &bolt : input.bolts)
    results.bolts.push_back(bolt.heading.name);
  for (const Body &body : input.bodies)
    results.bodies.push_back(
        {body.heading.name, body.flow_curve.empty() ? NAN : body.flow_curve[0].stress});
}

} // namespace

void gather_results(Run &run) {
  const Activity activity("gathering the results");
  RunResults &results = run.results;
  view_joints(run);
  view_bodies(run);
  if (!run.failure)
    results.summary = summarise(run.model->parts, run.input, run.statics->mechanics,
                                run.statics->conductors.heat.get());
  if (const Heat *heat = run.statics->conductors.heat.get(); heat != nullptr && !run.failure)
    results.hottest = find_hottest_place(*heat, run.input.bodies);
  results.verdicts = stage_verdicts(results.history.steps, run.input);
  results.large_deflection = run.statics->mechanics.why_large();
  results.fluid = run.input.fluid;
  results.overview = run.model->overview;
  for (const auto &[name, text] : run.log.notes())
    results.overview.push_back({name, text});
  list_names(run.input, results);
}

} // namespace asperity::driver
