#include "analysis/statics.h"

#include "analysis/diagnosis.h"
#include "analysis/modes.h"
#include "base/stopwatch.h"

#include <algorithm>
#include <bit>

namespace asperity::driver {
namespace {

/// Times within this share of a step of each other are the same.
constexpr double same_time = 1e-10;

/// A step that moves the model by less than this share of its displacement has changed no load.
/// What then seems to slip is the error of Newton's method.
constexpr double least_move = 1e-7;

/// A load's jump is found to about this share of a step, and no failure halves it further.
constexpr int most_halvings_for_loads = 24;

/// An event that a load's jump brings about is found to this share of a step.
constexpr int most_halvings_for_events = 12;

/// A first attempt in time may be far too long.
constexpr int halvings_in_a_cutback = 2;

Problem::StageStart as_it_stands(CoupledField &field) { return field.problem->as_it_stands(); }

} // namespace

Statics::Statics(const Parts &parts, const Case &input, Log &log)
    : mechanics(parts, input, log), parts(parts), input(input), loading(input.loading),
      log(log), fields{&mechanics} {
  if (input.fluid) {
    fluid = std::make_unique<Fluid>(parts, input, log);
    fields.push_back(fluid.get());
  }
  if (input.has_level.current) {
    conductors.current = std::make_unique<Current>(parts, input, log);
    fields.push_back(conductors.current.get());
  }
  if (input.has_level.heat) {
    conductors.heat = std::make_unique<Heat>(parts, input, conductors.current.get(), log);
    fields.push_back(conductors.heat.get());
  }
  check_all_steps();
  if (stage > 0)
    begin_stage(0, as_it_stands);
}

Statics::Fields Statics::solved_fields() const {
  return {fields.begin() + (loading.stages[stage].solves_mechanics ? 0 : 1), fields.end()};
}

void Statics::check_all_steps() {
  begin_stage(0, as_it_stands);
  for (int step = 1; step <= loading.steps; ++step) {
    const Instant instant = loading.end_of(step);
    if (instant.stage != stage)
      begin_stage(instant.stage,
                  [](CoupledField &field) { return field.problem->as_prescribed(); });
    for (CoupledField *field : fields) {
      field->set_time(instant);
      if (instant.share == 1)
        field->check_stage(loading.has_stages() ? loading.stages[stage].heading.subject()
                                                : input.transcript.file.string());
    }
  }
  if (const std::size_t most = count_modes(*mechanics.problem);
      input.vibration.modes > 0 && input.vibration.modes >= most)
    input.vibration.modes_origin.reject(fmt::format(
        "The supports leave this mesh only {} motions. Ask for fewer modes than that.", most));
}

void Statics::begin_stage(std::size_t next,
                          const std::function<Problem::StageStart(CoupledField &)> &start_of) {
  stage = next;
  for (CoupledField *field : fields)
    if (field->problem)
      field->begin_stage(stage, start_of(*field));
}

void Statics::obey_large_deflection() {
  const bool is_asked = input.solver.large_deflection == LargeDeflection::on ||
                        loading.stages[stage].starts_large_deflection;
  if (is_asked && !mechanics.deflection.is_large())
    mechanics.take_up_large_deflection("on");
}

void Statics::attempt(const Fields &fields, const Instant &instant,
                      std::vector<double> &residuals) {
  for (CoupledField *field : fields) {
    field->set_time(instant);
    field->begin_attempt();
  }
  do
    for (CoupledField *field : fields)
      field->solve(residuals);
  while (!std::all_of(fields.rbegin(), fields.rend(), std::mem_fn(&CoupledField::settle)));
}

/// Nothing unless a field is followed in time. An attempt starts at a multiple of its own length,
/// so that none is left with a sliver.
std::optional<int> Statics::halvings_in_time(const Way &way, double done, int cutbacks) {
  std::optional<int> wanted;
  for (const CoupledField *field : way.fields)
    wanted = std::max(wanted, field->halvings());
  if (!wanted)
    return std::nullopt;
  const double share = (done - way.start) / (way.end - way.start);
  const auto finest_parts = std::uint64_t(std::llround(std::ldexp(share, finest_halving)));
  int halvings = std::max(*wanted + halvings_in_a_cutback * cutbacks,
                          finest_halving - std::countr_zero(finest_parts));
  const auto sees_loads = [&](const CoupledField *field) {
    return field->sees_loads(way.instant_at(done, next_part(way, done, halvings)));
  };
  while (halvings < most_halvings_for_loads && !std::ranges::all_of(way.fields, sees_loads))
    ++halvings;
  return std::min(halvings, finest_halving);
}

/// Counted from the way's start, so that round-off does not add up.
double Statics::next_part(const Way &way, double done, int halvings) {
  const double parts_done =
      std::round(std::ldexp((done - way.start) / (way.end - way.start), halvings));
  return std::lerp(way.start, way.end, std::ldexp(parts_done + 1, -halvings));
}

double Statics::end_of_attempt(const Way &way, double done, int cutbacks) {
  const double length = std::ldexp(way.end - way.start, -cutbacks);
  const double slack = same_time * (way.end - way.start);
  double next = done + length;
  for (const double stop : way.stops)
    if (stop > done + slack)
      next = std::min(next, stop);
  return next > way.end - slack ? way.end : next;
}

bool Statics::is_too_far_for_event(const Way &way, double done, double end) {
  return end - done > std::ldexp(way.end - way.start, -most_halvings_for_events) &&
         std::ranges::any_of(way.fields, [&](const CoupledField *field) {
           return field->is_too_far_for_event(way.instant_at(done, end));
         });
}

/// Each failure halves the length of an attempt, and each success doubles it again. In time, the
/// fields choose the length that those start from.
void Statics::go(const Way &way, std::vector<double> &residuals) {
  const bool has_fluid = std::ranges::count(way.fields, fluid.get()) > 0;
  Diagnosis diagnosis(parts, input, mechanics, has_fluid ? fluid.get() : nullptr);
  const auto revert = [&] { std::ranges::for_each(way.fields, &CoupledField::revert); };
  int cutbacks = 0;
  double event_by = way.start;
  for (double done = way.start; done < way.end;) {
    const std::optional<int> in_time = halvings_in_time(way, done, cutbacks);
    double next = in_time ? next_part(way, done, *in_time) : end_of_attempt(way, done, cutbacks);
    if (event_by > done)
      next = std::min(next,
                      is_too_far_for_event(way, done, event_by) ? (done + event_by) / 2 : event_by);
    const bool may_cut_back =
        cutbacks < input.solver.maximum_cutbacks && in_time.value_or(0) < most_halvings_for_loads;
    try {
      attempt(way.fields, way.instant_at(done, next), residuals);
    } catch (const ConvergenceError &error) {
      diagnosis.note_current_error();
      std::optional<std::string> cause;
      for (const CoupledField *field : way.fields)
        cause = cause ? cause : field->cause_of_failure();
      revert();
      ++cutbacks;
      if (may_cut_back) {
        log.say(fmt::format("  no balance {}; cutting the step back", way.describe(next)));
      } else if (cause) {
        throw ConvergenceError(fmt::format("{}, {}", way.describe(next), *cause));
      } else if (diagnosis.suggests_large_deflection()) {
        mechanics.take_up_large_deflection(
            fmt::format("on, since there is no balance without it {}", way.describe(next)));
        cutbacks = 0;
      } else {
        const std::string explanation = diagnosis.explain(
            {way.instant_at(done, next), way.instant_at(done, way.end)}, way.describe(done));
        throw ConvergenceError(
            fmt::format("{}, {}{}", way.describe(next), error.what(), explanation));
      }
      continue;
    }
    if (may_cut_back && std::ranges::any_of(way.fields, &CoupledField::wants_shorter_attempt)) {
      revert();
      ++cutbacks;
      continue;
    }
    if (!in_time && std::ranges::any_of(way.fields, &CoupledField::has_passed_event) &&
        is_too_far_for_event(way, done, next)) {
      revert();
      event_by = next;
      continue;
    }
    if (!std::ranges::all_of(way.fields, &CoupledField::accepts_attempt)) {
      revert();
      cutbacks = 0;
      continue;
    }
    std::ranges::for_each(way.fields, &CoupledField::commit);
    ++commits;
    done = next;
    cutbacks = in_time ? 0 : std::max(cutbacks - 1, 0);
  }
}

/// A preload that rose with the loads would take none of them up. Nothing is conducted yet, so the
/// bodies are at their reference temperature.
void Statics::tighten_bolts(std::vector<double> &residuals) {
  go({.fields = {&mechanics},
      .start = 0,
      .end = 1,
      .instant_at = [&](double /*since*/, double share) { return loading.while_tightening(share); },
      .describe =
          [](double share) {
            return fmt::format("while the bolts were tightened, at {:.3g} % of their preload",
                               100 * share);
          }},
     residuals);
}

void Statics::advance(int step, std::vector<double> &residuals) {
  Way way{solved_fields(), time, loading.time_of(step)};
  for (const Bolt &bolt : input.bolts)
    if (bolt.lock_time)
      way.stops.push_back(*bolt.lock_time);
  way.instant_at = [&](double since, double now) { return loading.within(step, since, now); };
  way.describe = [&](double now) {
    const bool is_timed = loading.stages[stage].duration > 0;
    return fmt::format(
        "at t = {:g}{}", now,
        is_timed ? fmt::format(" ({:.4g} s on the clock)", loading.within(step, now, now).clock)
                 : "");
  };
  go(way, residuals);
  time = way.end;
}

std::size_t Statics::count_micro_solves() const {
  std::size_t count = 0;
  for (const Joint &joint : parts.joints)
    count += joint.interface().micro_solves();
  return count;
}

SolvedStep Statics::solve_step(int step) {
  const Stopwatch stopwatch;
  const Instant end = loading.end_of(step);
  if (end.stage != stage) {
    refresh();
    begin_stage(end.stage, as_it_stands);
  }
  obey_large_deflection();

  SolvedStep solved{step};
  commits = 0;
  Vector move = mechanics.problem->solution();
  if (step == 1 && std::ranges::any_of(input.bolts, &Bolt::is_tightened_first))
    tighten_bolts(solved.residuals);
  if (step == 1 && !loading.stages[stage].solves_mechanics) // the joints conduct as they are meshed
    mechanics.problem->go_to(move);
  advance(step, solved.residuals);
  if (loading.stages[stage].solves_mechanics && mechanics.may_be_unstable())
    check_stability(parts, input, mechanics);
  steps_done = step;
  is_fresh = true;

  move -= mechanics.problem->solution();
  solved.is_at_rest = move.linfty_norm() < least_move * mechanics.problem->solution().linfty_norm();
  solved.time = time;
  solved.parts = commits;
  const std::size_t solves_so_far = std::max(count_micro_solves(), counted_solves);
  solved.micro_solves = solves_so_far - std::exchange(counted_solves, solves_so_far);
  solved.seconds = stopwatch.seconds();
  return solved;
}

State Statics::state() const {
  State state;
  for (const CoupledField *field : fields)
    field->save(state);
  if (stage == 0)
    return state;

  for (const CoupledField *field : fields) {
    if (!field->problem)
      continue;
    const Problem &problem = *field->problem;
    const auto &[solution, residual, turns] = problem.stage_start();
    state.lists[field->name()] = problem.field.in_mesh_order(solution);
    state.lists["reactions to " + field->name()] = problem.field.in_mesh_order(residual);
    for (std::size_t b = 0; b < turns.size(); ++b)
      state.lists["turn of " + input.boundaries[b].heading.name].assign(turns[b].begin(),
                                                                        turns[b].end());
  }
  for (const auto &bolt : parts.bolts)
    state.lists[bolt->bolt.heading.title()] = {bolt->starting_tension, bolt->starting_shortening};
  return state;
}

void Statics::restore(const State &state, int step) {
  time = loading.time_of(step);
  steps_done = step;
  is_fresh = false;
  for (CoupledField *field : fields)
    field->restore(state);
  if (loading.end_of(step).stage == 0)
    return;

  std::vector<Vector3> turns;
  for (const Boundary &boundary : input.boundaries)
    if (const auto turn = state.lists.find("turn of " + boundary.heading.name);
        turn != state.lists.end())
      turns.push_back({turn->second.at(0), turn->second.at(1), turn->second.at(2)});
  begin_stage(loading.end_of(step).stage, [&](CoupledField &field) {
    const Field &unknowns = field.problem->field;
    return Problem::StageStart{
        unknowns.from_mesh_order(state.lists.at(field.name())),
        unknowns.from_mesh_order(state.lists.at("reactions to " + field.name())),
        &field == &mechanics ? turns : std::vector<Vector3>()};
  });
  for (const auto &bolt : parts.bolts) {
    const std::vector<double> &start = state.lists.at(bolt->bolt.heading.title());
    bolt->starting_tension = start.at(0);
    if (bolt->bolt.shortening)
      bolt->starting_shortening = start.at(1);
  }
}

void Statics::refresh() {
  if (is_fresh)
    return;
  std::vector<double> residuals;
  attempt(solved_fields(), loading.within(steps_done, time, time), residuals);
  is_fresh = true;
}

} // namespace asperity::driver
