#include "input/loading.h"

#include "input/section.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr int most_steps = 1000000;

const IntegerKey step_count{{"Steps", "10", "Each gets a row of output."}, 1, most_steps};
const NumberKey last_time{{"End time", "1", "The last t."}, Range::positive};

const IntegerKey steps_in_cycle{{"Steps", "10", "In each cycle."}, 1, most_steps};
const IntegerKey cycle_count{{"Cycles", "1", "In each, t runs from 0 to 1."}, 1, most_steps};
const NumberKey cycle_duration{
    {"Duration", "",
     "Of one cycle, in seconds. With it any heat is followed in time, and "
     "thermal and electrical values "
     "act at once; without it, heat is steady."},
    Range::positive};
const FlagKey inertia{{"Inertia", "false",
                       "Follows the motion in time, over the Duration. Loads then act at once, and "
                       "displacements are still ramped."}};
enum class Solved { all, mechanics, conduction };
const ChoiceKey<Solved> solved_fields{
    {"Solve", "all",
     "all, mechanics or conduction. What is not solved stays as it is, but a Temperature still "
     "sets that of its own nodes."},
    {{"all", Solved::all}, {"mechanics", Solved::mechanics}, {"conduction", Solved::conduction}}};
const IntegerKey modes_at_end{
    {"Modes", "0", "So many natural frequencies at its end, into <name>.modes.csv."}, 0, 1000};
const FlagKey starts_large{
    {"Large deflection", "false", "Turns it on from this stage, whatever Solver says."}};

} // namespace

std::vector<std::string> Loading::stage_names() const {
  std::vector<std::string> names;
  names.reserve(stages.size());
  for (const Stage &stage : stages)
    names.push_back(stage.heading.name);
  return names;
}

bool Loading::solves_mechanics() const {
  return std::ranges::any_of(stages, &Stage::solves_mechanics);
}

bool Loading::solves_conduction() const {
  return std::ranges::any_of(stages, &Stage::solves_conduction);
}

bool Loading::has_durations() const {
  return std::ranges::any_of(stages, [](const Stage &stage) { return stage.duration > 0; });
}

bool Loading::has_inertia() const { return std::ranges::any_of(stages, &Stage::has_inertia); }

bool Loading::conducts_in_time() const {
  return std::ranges::any_of(stages, &Stage::conducts_in_time);
}

Instant Loading::end_of(int step) const {
  const auto stage = std::partition_point(stages.begin(), stages.end() - 1,
                                          [&](const Stage &one) { return one.last_step() < step; });
  const int in_stage = step - stage->steps_before;
  const int in_cycle = (in_stage - 1) % stage->steps + 1;

  Instant instant{.stage = std::size_t(stage - stages.begin())};
  instant.cycle = (in_stage - 1) / stage->steps + 1;
  instant.share = double(in_stage) / (stage->steps * stage->cycles);
  const double period = has_stages() ? 1 : end_time;
  instant.t = in_cycle == stage->steps ? period : period * in_cycle / stage->steps;
  instant.time = stage->cycles_before + instant.cycle - 1 + instant.t;
  instant.since = instant.time - period / stage->steps;
  instant.clock = stage->clock_before + stage->duration * (instant.cycle - 1 + instant.t);
  instant.seconds = stage->duration / stage->steps;
  instant.is_sudden = stage->has_inertia;
  return instant;
}

Instant Loading::while_tightening(double share) const {
  // A formula may be undefined at t = 0 itself.
  constexpr double just_after_the_start = 1e-12;
  return {.t = just_after_the_start * time_of(1), .ramp = 0, .tightening = share};
}

Instant Loading::within(int step, double since, double time) const {
  Instant instant = end_of(step);
  const Stage &stage = stages[instant.stage];
  instant.since = since;
  // Attempts of one length must not differ by the round-off of their times.
  const double finest_parts = std::round(std::ldexp((time - since) * stage.steps, finest_halving));
  instant.seconds *= std::ldexp(finest_parts, -finest_halving);
  if (time == instant.time)
    return instant;
  const double period = has_stages() ? 1 : end_time;
  instant.ends_a_step = false;
  instant.seconds_left = stage.duration * (instant.time - time);
  instant.time = time;
  instant.t = time - (stage.cycles_before + instant.cycle - 1);
  instant.share = (time - stage.cycles_before) / (period * stage.cycles);
  instant.ramp = stage.has_inertia ? 1 : std::min(1.0, instant.t / (period / stage.steps));
  instant.clock = stage.clock_before + stage.duration * (time - stage.cycles_before);
  return instant;
}

Schema loading_schema() {
  Schema schema{.name = "Loading",
                .description = "Without stages: the time t runs from 0 in equal steps.",
                .is_incidental = true};
  schema.declare(step_count, last_time);
  return schema;
}

Schema stage_schema() {
  Schema schema{
      "Stage",
      "Stages run in the file's order, and replace Loading. Each may hold Gravity, Spin, and "
      "Body, Boundary, Bolt, Equation and Interface subsections. A value without t is ramped over "
      "the stage, and "
      "one that is not set keeps its last value.",
      Schema::Naming::required};
  schema.declare_incidental(steps_in_cycle, modes_at_end);
  schema.declare(cycle_count); // ramps depend on it
  schema.declare(cycle_duration, inertia, solved_fields, starts_large);
  return schema;
}

Loading read_loading(const Section &root) {
  const Section &plain = root.child("Loading");
  const std::vector<const Section *> sections = root.all("Stage");
  if (sections.empty())
    return {plain.get(step_count), plain.get(last_time), {{{}, plain.get(step_count)}}};

  for (const Key &key : std::vector<Key>{step_count, last_time})
    if (plain.is_set(key))
      plain.reject(key,
                   fmt::format("The case has both Loading and stages, such as {} at {}. Remove "
                               "the subsection Loading, and give each Stage its Steps.",
                               quote(sections[0]->heading.name), sections[0]->heading.place));
  Loading loading;
  double clock = 0;
  for (const Section *section : sections) {
    const Stage stage{section->heading,
                      section->get(steps_in_cycle),
                      section->get(cycle_count),
                      loading.steps,
                      int(loading.end_time),
                      section->get(solved_fields) != Solved::conduction,
                      section->get(solved_fields) != Solved::mechanics,
                      section->get(starts_large),
                      std::size_t(section->get(modes_at_end)),
                      section->find(cycle_duration).value_or(0),
                      clock,
                      section->get(inertia),
                      section->origin(inertia)};
    if (stage.has_inertia && stage.duration == 0)
      section->reject(cycle_duration, "Inertia needs it. Give the time of one cycle, in seconds.");
    if (stage.has_inertia && stage.modes > 0)
      section->reject(modes_at_end,
                      "This stage ends in motion. Ask for them in one without Inertia.");
    if (stage.has_inertia && !stage.solves_mechanics)
      section->reject(inertia, "This stage solves only conduction. Remove one of the two.");
    clock += stage.duration * stage.cycles;
    if (loading.steps + double(stage.steps) * stage.cycles > most_steps)
      section->reject(cycle_count, fmt::format("With its Steps and the earlier stages, that makes "
                                               "more than {} steps. Take fewer.",
                                               most_steps));
    loading.steps += stage.steps * stage.cycles;
    loading.end_time += stage.cycles;
    loading.stages.push_back(stage);
  }
  return loading;
}

} // namespace asperity::driver
