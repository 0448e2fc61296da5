#include "measure/bodies.h"
#include "measure/deck_results.h"
#include "measure/micro_scale.h"
#include "measure/model_view.h"
#include "measure/step_columns.h"
#include "measure/verdict.h"
#include "output/file_names.h"
#include "output/frd.h"
#include "run/phases.h"

namespace asperity::driver {
namespace {

/// The report maps the pressure at the ends of so many stages.
constexpr std::size_t most_mapped_stages = 9;

/// The tables of a step that took this long are stored at once, in case the run is stopped.
constexpr double seconds_worth_storing = 1;

/// A stage's steps say nothing of another's, so the time left is that of the stage.
SolvedStep solve_step(Run &run, int step, TimeLeft &time_left) try {
  const Loading &loading = run.input.loading;
  const int last_of_stage = loading.stages[loading.end_of(step).stage].last_step();
  time_left.begin_step(last_of_stage - step + 1);
  const Activity activity([&] {
    return fmt::format("step {}/{}, {}{}", step, loading.steps, time_left.describe(),
                       last_of_stage < loading.steps ? " in this stage" : "");
  });
  return run.statics->solve_step(step);
} catch (const ConvergenceError &error) {
  throw ConvergenceError(fmt::format(
      "{}: step {} did not converge: {} The {} steps before it are in {}.",
      run.request.file.string(), step, error.what(), step - 1, run.request.output.string()));
} catch (const InputError &error) {
  fail("{}: step {}: {}", run.request.file.string(), step, error.what());
}

/// The method damps what is too fast for its steps, which is mostly harmless.
void check_motion(Run &run, const SolvedStep &step) {
  constexpr double noticed_loss = 0.1;
  const Mechanics &mechanics = run.statics->mechanics;
  const Instant end = run.input.loading.end_of(step.number);
  if (!mechanics.is_moving() || end.share < 1)
    return;
  const MotionEnergies energies = mechanics.motion->energies();
  const double share =
      energies.numerical / (mechanics.motion->greatest_kinetic_energy() + energies.friction);
  if (std::abs(share) > noticed_loss && std::isfinite(share))
    run.log.warn(fmt::format(
        "{}: the method in time has {} {:.0f} % of the motion's energy, in vibrations that are "
        "too fast for its steps. If those matter, lower Solver/Motion tolerance.",
        run.input.loading.stages[end.stage].heading.title(), share > 0 ? "lost" : "added",
        100 * std::abs(share)));
}

void tell_of(Run &run, const SolvedStep &step) {
  run.log.say(
      fmt::format(
          "step {}/{}  t = {:<8.6g} {:2} iterations  residual {:.1e}  {} micro solves  {:.2f} s",
          step.number, run.input.loading.steps, step.time, step.residuals.size(),
          step.residuals.empty() ? 0 : step.residuals.back(), step.micro_solves, step.seconds) +
      (run.input.loading.end_of(step.number).seconds > 0 ? fmt::format("  {} in time", step.parts)
                                                         : ""));
  check_motion(run, step);
  for (const Joint &joint : run.model->parts.joints) {
    for (const std::string &warning : joint.interface().warnings())
      run.log.warn(joint.input.heading.title() + ": " + warning);
    check_open_conduction(joint, run.input.conducts, run.log);
  }
  run.log.share_warnings(run.ranks);
}

/// The last stage has the maps of the last step.
void keep_end_of_stage(Run &run, int number, const StepResult &step) {
  const Instant end = run.input.loading.end_of(number);
  if (end.share < 1 || number == run.input.loading.steps || end.stage >= most_mapped_stages)
    return;
  const std::vector<Joint> &joints = run.model->parts.joints;
  for (std::size_t k = 0; k < joints.size(); ++k) {
    InterfaceResults &view = run.results.stage_ends[end.stage].emplace_back();
    view.name = joints[k].name();
    view.points = step.points[k];
    view_joint(joints[k], *run.statics->mechanics.problem, view);
  }
}

void write_stages(Run &run) {
  if (!run.input.loading.has_stages())
    return;
  const Table verdicts = stage_verdicts(run.results.history.steps, run.input);
  run.folder->write(file_names::stages, [&](std::ostream &out) {
    out << (verdicts.rows() > 0 ? verdicts.csv() : "stage\n");
  });
}

/// With the stages that a resumed run has behind it.
void start_stage_files(Run &run) {
  write_stages(run);
  const auto has_ended = [&](const Stage &stage) {
    return stage.last_step() <= int(run.results.history.size());
  };
  if (run.input.output.frd)
    run.folder->start_frd([&] { return frd::mesh(run.input.mesh); },
                          std::ranges::count_if(run.input.loading.stages, has_ended));
  run.deck.reset();
}

void write_end_of_stage(Run &run, const Instant &end, const NodalResults &nodes) {
  write_stages(run);
  if (const Stage &stage = run.input.loading.stages[end.stage]; stage.modes > 0)
    find_stage_modes(run, stage);
  if (run.input.output.frd)
    run.folder->add_to_frd(
        frd::blocks({end.stage + 1, end.time}, gather_numbered(run.model->parts, nodes)));
}

void write_step(Run &run, const StepResult &step, const NodalResults &nodes) {
  const StepHistory &history = run.results.history;
  const Activity activity(fmt::format("writing step {}", history.size()));
  const CellFields fields = run.input.output.fields ? run.model->draw(nodes) : CellFields();
  run.folder->add_step(history, step.points,
                       fields.bases.empty() ? "" : run.encoder.encode(fields.cells));
  if (const Instant end = run.input.loading.end_of(int(history.size())); end.share == 1)
    write_end_of_stage(run, end, nodes);
  if (run.input.output.checkpoints)
    run.folder->save_checkpoint(history, run.log.warnings(), run.statics->state());
}

} // namespace

void take_steps(Run &run) {
  const Parts &parts = run.model->parts;
  StepHistory &history = run.results.history;
  start_stage_files(run);
  if (int(history.size()) == run.input.loading.steps)
    run.statics->refresh();
  run.facets.resize(parts.joints.size());
  TimeLeft time_left;
  for (int number = int(history.size()) + 1; number <= run.input.loading.steps; ++number) {
    const SolvedStep solved = solve_step(run, number, time_left);
    const NodalResults nodes = measure_nodes(parts, *run.statics);
    const StepResult step = measure_step(parts, run.input, *run.statics, solved, nodes);
    history.add(step);
    for (const std::string &warning : step.warnings)
      run.log.warn(warning);
    tell_of(run, solved);
    for (std::size_t k = 0; k < parts.joints.size(); ++k)
      run.facets[k].look_at(parts.joints[k]);
    keep_end_of_stage(run, number, step);
    write_step(run, step, nodes);
    if (solved.micro_solves > 0 && run.ranks.max(solved.seconds) > seconds_worth_storing)
      store_tables(parts.joints, run.ranks, run.log);
  }
}

} // namespace asperity::driver
