#include "measure/micro_scale.h"
#include "run/phases.h"
#include "translate/case_text.h"

namespace asperity::driver {

void read_input(Run &run) {
  const Activity activity("reading the case");
  const Request &request = run.request;
  if (request.resume)
    run.checkpoint = find_checkpoint(request.output, run.ranks);
  if (run.checkpoint)
    run.origin = run.checkpoint->origin;
  run.ranks.together([&] {
    const CaseText text = read_case_text(request.file, request.overrides);
    run.input =
        read_case(request.file, text.parameters, run.origin.conventions, run.memory, run.log);
    run.deck = text.deck;
    run.input.mesh.deck = text.deck;
    run.input.mesh.is_whole_deck = text.deck != nullptr;
    for (const auto &[name, note] : text.notes)
      run.log.note(name, note);
    for (const std::string &warning : text.warnings)
      run.log.warn(warning);
  });
  run.origin.conventions = run.input.conventions;
  for (InterfaceInput &interface : run.input.interfaces)
    if (std::filesystem::path &folder = interface.law_input.micro.table_folder; folder.empty())
      folder = request.output / "tables";

  run.folder = std::make_unique<OutputFolder>(request.output, run.input.transcript, run.ranks);
  if (!request.validate)
    run.folder->lock();
  if (request.resume && !run.checkpoint)
    run.folder->resume_without_checkpoint(run.input.loading.steps, run.log);
  for (const std::string &warning : run.origin.conventions.warnings)
    run.log.warn(warning);
}

void discretise(Run &run) {
  const Activity activity("preparing the mesh and the interfaces");
  {
    PreparedMesh whole;
    run.ranks.together(
        [&] { whole = prepare_mesh(run.input, run.origin.seam_rule, run.memory, run.log); });
    check_identity(run, whole.fingerprint);
    run.model = make_model(whole, run.input, run.ranks, run.memory, run.log);
  }
  run.statics = std::make_unique<Statics>(run.model->parts, run.input, run.log);
}

void plan_output(Run &run) {
  const Case &input = run.input;
  OutputPlan plan{.steps = std::size_t(input.loading.steps),
                  .settings = input.output,
                  .loading = input.loading,
                  .modes = input.vibration.responses.empty() ? input.vibration.modes : SIZE_MAX};
  for (const ResponseInput &response : input.vibration.responses)
    plan.responses.push_back(response.heading.name);
  for (const RingDownInput &ring_down : input.vibration.ring_downs)
    plan.ring_downs.push_back(ring_down.heading.name);
  for (const BackboneInput &backbone : input.vibration.backbones)
    plan.backbones.push_back(backbone.heading.name);
  for (const Joint &joint : run.model->parts.joints) {
    const bool writes_worn =
        wears_surfaces(joint) && joint.input.worn_surfaces != WornSurfaces::none;
    // A joint that slides gets a point for each node of a side.
    const std::size_t most_points =
        std::max(joint.connection->points.size(), joint.connection->nodes.size());
    plan.interfaces.push_back({joint.name(), writes_worn ? most_points : 0});
  }
  run.results.history.steps.set_words("stage", input.loading.stage_names());
  run.folder->check(plan);
  run.log.share_warnings(run.ranks);
}

} // namespace asperity::driver
