#include "analysis/statics.h"

#include "analysis/measure.h"
#include "analysis/modes.h"
#include "analysis/thermal_coupling.h"
#include "base/progress.h"
#include "base/stopwatch.h"

#include <algorithm>
#include <sstream>

namespace asperity::driver {
namespace {

/// Times within this share of a step of each other are the same.
constexpr double same_time = 1e-10;

/// A step that moves the model by less than this share of its displacement has changed no load.
/// What then seems to slip is the error of Newton's method.
constexpr double least_move = 1e-7;

} // namespace

Statics::Statics(const Parts &parts, const Case &input, Log &log)
    : mechanics(parts, input, log), parts(parts), input(input), loading(input.loading) {
  for (const Flow flow : all_flows)
    if (input.conducts[flow])
      conductors[flow] = std::make_unique<Conductor>(flow, parts, input, log);
  check_all_steps();
  if (stage > 0)
    begin_stage(0, [](Problem &problem) { return problem.as_it_stands(); });
}

void Statics::check_all_steps() {
  begin_stage(0, [](Problem &problem) { return problem.as_it_stands(); });
  for (int step = 1; step <= loading.steps; ++step) {
    const Instant instant = loading.end_of(step);
    if (instant.stage != stage)
      begin_stage(instant.stage, [](Problem &problem) { return problem.as_prescribed(); });
    set_time(instant);
    const std::string subject = loading.has_stages() ? loading.stages[stage].heading.subject()
                                                     : input.transcript.file.string();
    for (const Flow flow : all_flows)
      if (conductors[flow] && instant.share == 1)
        conductors[flow]->check_paths(subject);
  }
  if (const std::size_t most = count_modes(*mechanics.problem);
      input.vibration.modes > 0 && input.vibration.modes >= most)
    input.vibration.modes_origin.reject(fmt::format(
        "The supports leave this mesh only {} motions. Ask for fewer modes than that.", most));
}

/// By the names of their fields, which a checkpoint stores.
std::map<std::string, Problem *> Statics::problems() const {
  std::map<std::string, Problem *> all = {{"displacement", mechanics.problem.get()}};
  for (const Flow flow : all_flows)
    if (conductors[flow])
      all[flow_words[flow].level] = conductors[flow]->problem.get();
  return all;
}

void Statics::begin_stage(std::size_t next,
                          const std::function<Problem::StageStart(Problem &)> &start_of) {
  stage = next;
  mechanics.begin_stage(stage, start_of(*mechanics.problem));
  for (const Flow flow : all_flows)
    if (conductors[flow])
      conductors[flow]->problem->begin_stage(stage, start_of(*conductors[flow]->problem));
  for (const auto &bolt : parts.bolts)
    bolt->starting_tension = bolt->tension();
}

/// Conduction is linear and steady, so nothing is gained by easing it into a jump.
void Statics::set_time(const Instant &instant) {
  mechanics.problem->set_time(instant);
  Instant in_full = instant;
  in_full.ramp = 1;
  for (const Flow flow : all_flows)
    if (conductors[flow])
      conductors[flow]->problem->set_time(in_full);
}

void Statics::attempt(const Instant &instant, std::vector<double> &residuals) {
  set_time(instant);
  if (parts.thermal_strain) {
    solve_with_expansion(mechanics, *conductors.heat, *parts.thermal_strain, input.solver.tolerance,
                         residuals);
  } else {
    mechanics.solve(residuals);
    if (conductors.heat)
      conductors.heat->solve();
  }
  if (conductors.current)
    conductors.current->solve();
}

/// An attempt ends early where a bolt locks.
double Statics::end_of_attempt(double end, double length, double slack) const {
  double next = time + length;
  for (const Bolt &bolt : input.bolts)
    if (bolt.lock_time && *bolt.lock_time > time + slack)
      next = std::min(next, *bolt.lock_time);
  return next > end - slack ? end : next;
}

/// A cause is named only if the loads prove it, at the time of the failure or at the step's end.
std::string Statics::explain(int step, double failed_time, const std::string &reason) {
  std::string start = fmt::format("at t = {:g}, {}", failed_time, reason);
  if (reason.ends_with('.')) // it has its own remedy
    return start;
  for (const double when : {failed_time, loading.time_of(step)}) {
    set_time(loading.within(step, time, when));
    if (const std::optional<std::string> overload = mechanics.overload())
      return start + ". " + *overload;
  }
  return start + ". No rigid motion was found that the joints cannot resist. Try more Steps, or "
                 "raise Maximum iterations or Newton tolerance.";
}

/// A preload that rose with the loads would take none of them up. Like a step, this is cut back
/// where it fails. Nothing is conducted yet, so the bodies are at their reference temperature.
void Statics::tighten_bolts(std::vector<double> &residuals, const Log &log) {
  double share = 0;
  int cutbacks = 0;
  while (share < 1) {
    const double next = std::min(share + std::ldexp(1.0, -cutbacks), 1.0);
    try {
      mechanics.problem->set_time(loading.while_tightening(next));
      mechanics.solve(residuals);
    } catch (const ConvergenceError &error) {
      mechanics.revert();
      ++cutbacks;
      if (cutbacks > input.solver.maximum_cutbacks)
        throw ConvergenceError(
            fmt::format("while the bolts were tightened, {}. {}", error.what(),
                        mechanics.overload().value_or(
                            "Raise Maximum iterations, or tighten them in a Stage.")));
      log.say("  tightening the bolts did not converge; cutting it back");
      continue;
    }
    mechanics.commit();
    share = next;
    cutbacks = std::max(cutbacks - 1, 0);
  }
}

/// Each failure halves the length of an attempt, and each success doubles it again.
void Statics::advance(int step, std::vector<double> &residuals, const Log &log) {
  const double end = loading.time_of(step);
  const double whole = end - time;
  int cutbacks = 0;
  while (time < end) {
    const double next = end_of_attempt(end, std::ldexp(whole, -cutbacks), same_time * whole);
    try {
      attempt(loading.within(step, time, next), residuals);
    } catch (const ConvergenceError &error) {
      mechanics.revert();
      for (const Flow flow : all_flows)
        if (conductors[flow])
          conductors[flow]->problem->revert();
      ++cutbacks;
      if (cutbacks > input.solver.maximum_cutbacks)
        throw ConvergenceError(explain(step, next, error.what()));
      log.say(fmt::format("  t = {:g} did not converge; cutting the step back", next));
      continue;
    }
    mechanics.commit();
    for (const Flow flow : all_flows)
      if (conductors[flow])
        conductors[flow]->problem->commit();
    time = next;
    cutbacks = std::max(cutbacks - 1, 0);
  }
}

std::size_t Statics::count_micro_solves() const {
  std::size_t count = 0;
  for (const Joint &joint : parts.joints)
    count += joint.interface().micro_solves();
  return count;
}

StepResult Statics::solve_step(int step, const Log &log) {
  const Stopwatch stopwatch;
  const Activity activity(fmt::format("step {}/{}", step, loading.steps));
  StepResult result;
  const Instant end = loading.end_of(step);
  if (end.stage != stage) {
    refresh();
    begin_stage(end.stage, [](Problem &problem) { return problem.as_it_stands(); });
  }
  Vector move = mechanics.problem->solution();
  if (step == 1 && std::ranges::any_of(input.bolts, &Bolt::is_tightened_first))
    tighten_bolts(result.residuals, log);
  advance(step, result.residuals, log);
  move -= mechanics.problem->solution();
  const bool is_at_rest =
      move.linfty_norm() < least_move * mechanics.problem->solution().linfty_norm();
  steps_done = step;
  is_fresh = true;
  const std::size_t solves = count_micro_solves() - counted_solves;
  counted_solves += solves;

  result.row = {{"step", double(step)},
                {"time", time},
                {"newton_iterations", double(result.residuals.size())},
                {"bem_solves", double(solves)},
                {"seconds", stopwatch.seconds()}};
  Row last_columns;
  measure_boundaries(input.boundaries, parts.regions, *mechanics.problem, conductors, result.row,
                     last_columns);
  for (std::size_t k = 0; k < parts.joints.size(); ++k) {
    result.points.push_back(measure_points(parts.joints[k], k, conductors, is_at_rest));
    measure_joint(parts.joints[k], result.points.back(), result, last_columns);
    measure_resultant(parts.joints[k], input.space, last_columns);
  }
  for (const auto &bolt : parts.bolts)
    measure_bolt(*bolt, result.row);
  if (loading.has_stages())
    last_columns.insert(last_columns.end(),
                        {{"stage", double(stage)}, {"cycle", double(end.cycle)}});
  result.row.insert(result.row.end(), last_columns.begin(), last_columns.end());
  return result;
}

State Statics::state() const {
  State state{mechanics.peak_force(),
              parts.displacement.in_mesh_order(mechanics.problem->solution())};
  for (const Flow flow : all_flows)
    if (conductors[flow])
      state.levels[flow] = parts.scalar.in_mesh_order(conductors[flow]->problem->solution());
  for (const auto &connection : parts.connections()) {
    std::ostringstream history;
    connection->interface().save(history);
    if (parts.scalar.ranks.rank == 0)
      state.histories[connection->heading.title()] = std::move(history).str();
  }
  if (stage == 0)
    return state;

  for (const auto &[name, problem] : problems()) {
    state.stage_start[name] = problem->field.in_mesh_order(problem->stage_start().solution);
    state.stage_start["reactions to " + name] =
        problem->field.in_mesh_order(problem->stage_start().residual);
  }
  for (const auto &bolt : parts.bolts)
    state.stage_start[bolt->bolt.heading.title()] = {bolt->starting_tension};
  return state;
}

void Statics::restore(const State &state, int step) {
  time = loading.time_of(step);
  steps_done = step;
  is_fresh = false;
  mechanics.start_from(parts.displacement.from_mesh_order(state.displacement), state.peak_force);
  for (const Flow flow : all_flows)
    if (conductors[flow])
      conductors[flow]->problem->start_from(parts.scalar.from_mesh_order(state.levels[flow]));
  for (const auto &connection : parts.connections()) {
    std::istringstream history(state.histories.at(connection->heading.title()));
    connection->interface().load(history);
  }
  if (loading.end_of(step).stage == 0)
    return;

  std::map<const Problem *, Problem::StageStart> starts;
  for (const auto &[name, problem] : problems())
    starts[problem] = {
        problem->field.from_mesh_order(state.stage_start.at(name)),
        problem->field.from_mesh_order(state.stage_start.at("reactions to " + name))};
  begin_stage(loading.end_of(step).stage, [&](Problem &problem) { return starts.at(&problem); });
  for (const auto &bolt : parts.bolts)
    bolt->starting_tension = state.stage_start.at(bolt->bolt.heading.title()).at(0);
}

void Statics::refresh() {
  if (is_fresh)
    return;
  std::vector<double> residuals;
  attempt(loading.within(steps_done, time, time), residuals);
  is_fresh = true;
}

} // namespace asperity::driver
