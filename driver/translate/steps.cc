#include "translate/steps.h"

#include "base/fail.h"
#include "base/text.h"
#include "translate/keywords.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

using Procedure = Step::Procedure;

const std::map<std::string, Procedure> procedures = {
    {"static", Procedure::statics},
    {"frequency", Procedure::frequency},
    {"dynamic", Procedure::dynamic},
    {"steadystatedynamics", Procedure::harmonic},
    {"heattransfer", Procedure::heat},
    {"coupledtemperature-displacement", Procedure::coupled},
    {"uncoupledtemperature-displacement", Procedure::coupled}};
const std::set<std::string> loads_of_a_step = {"boundary",    "cload",      "dload", "dsload",
                                               "temperature", "cflux",      "dflux", "film",
                                               "radiate",     "modelchange"};

/// CalculiX lengthens its increments as it goes, so a stage follows its first one only this far.
constexpr int most_free_steps = 10;
/// Those that a deck or its amplitudes ask for outright.
constexpr int most_asked_steps = 200;

void read_procedure(const Card &card, Step &step, CaseWriter &out) {
  if (step.kind != nullptr)
    fail("{}: {} follows {} in one step. Give each a *STEP of its own.", card.place,
         quote(card.spelled), quote(step.kind->spelled));
  step.kind = &card;
  step.procedure = procedures.at(card.name);
  if (step.is_transient() && step.procedure == Procedure::coupled)
    out.refuse(card.place, "Temperature and displacement together in time",
               "Add STEADY STATE, and give the stage a Duration in a parameter file; or use *HEAT "
               "TRANSFER and then *STATIC.");
  if ((step.is_transient() || step.is_dynamic()) && word_of(*step.opening, "amplitude") == "ramp")
    out.refuse(step.opening->place, "AMPLITUDE=RAMP in a step in time",
               "Give each load an *AMPLITUDE.");
  const double period = step.is_frequency() || card.rows.empty() ? 0 : card.rows[0].number(1);
  step.period = period > 0 ? period : 1;
}

void complete(std::vector<Step> &steps, std::size_t number, Context &context) {
  Step &step = steps[number];
  const Card &opening = *step.opening;
  const Step *before = number > 0 ? &steps[number - 1] : nullptr;
  if (step.kind == nullptr)
    fail("{}: this step has no *STATIC, *DYNAMIC, *FREQUENCY or *HEAT TRANSFER. Add one.",
         opening.place);
  if (before != nullptr)
    step.start = before->start + (before->is_frequency() ? 0 : before->period);
  if (before != nullptr && step.kind->has("timereset")) // it ends when the one before did
    step.start -= step.period;

  // NLGEOM stays on through the later steps.
  const bool was_large = before != nullptr && before->is_large;
  step.is_large = opening.has("nlgeom") ? word_of(opening, "nlgeom") != "no" : was_large;
  if (was_large && !step.is_large && !step.is_frequency())
    context.out.refuse(opening.place, "NLGEOM=NO after a step with NLGEOM", "Leave it on.");
  if (step.procedure == Procedure::harmonic)
    context.out.refuse(
        opening.place,
        "*STEADY STATE DYNAMICS before another kind of step, or without a *FREQUENCY",
        "End the deck with a *FREQUENCY, and then such steps.");
  if (opening.has("perturbation") && !step.is_frequency())
    context.out.refuse(opening.place, "PERTURBATION in a step that is no *FREQUENCY",
                       "Remove it, and add its loads to those before.");
  const auto is_loaded = [](const Step &one) { return !one.is_frequency(); };
  if (before != nullptr && before->is_frequency() && !step.is_frequency() &&
      std::any_of(steps.begin(), steps.begin() + std::ptrdiff_t(number), is_loaded))
    context.out.refuse(opening.place, "A *FREQUENCY between two steps with loads",
                       "Put it first or last, or end the deck there.");

  const std::string name =
      opening.value("name").empty() ? fmt::format("step-{}", number + 1) : opening.value("name");
  step.title = titled("Stage", context.unique("Stage", name));
  context.out.open({step.title}, opening.place);
}

bool meets_corners(const std::set<double> &corners, int count) {
  constexpr double round_off = 1e-6;
  return std::ranges::all_of(corners, [&](double corner) {
    return std::abs(corner * count - std::round(corner * count)) < round_off;
  });
}

/// Without a memory only the end of a step counts, and a cutback helps where that is hard to reach.
int count_steps(const Step &step, bool has_memory) {
  double wanted = 1;
  if (has_memory && !step.is_frequency() && !step.kind->rows.empty()) {
    const auto count_for = [&](double increment) {
      return increment > 0 ? std::round(step.period / increment) : 1;
    };
    const Row &increments = step.kind->rows[0];
    const double most = step.kind->has("direct") ? most_asked_steps : most_free_steps;
    wanted =
        std::max(std::min(count_for(increments.number(0)), most), count_for(increments.number(3)));
  }
  int count = int(std::clamp<double>(wanted, 1, most_asked_steps));
  const int most = has_memory ? most_asked_steps : most_free_steps;
  while (count < most && !meets_corners(step.corners, count))
    ++count;
  return count;
}

void write_modes(const std::vector<Step> &steps, const Step &step, CaseWriter &out) {
  const Row &row = first_row(*step.kind);
  if (row.number(0) < 1) {
    out.refuse(row.place, "*FREQUENCY without a number of modes", "Give it first on this line.");
    return;
  }
  const std::string count = exact(row.number(0));
  if (&step == &steps.back())
    out.set({"Modes"}, "Number", count, row.place);
  else
    out.set({step.title}, "Modes", count, row.place);
  if (std::ranges::all_of(steps, &Step::is_frequency)) { // a free structure has its modes too
    out.set({"Solver"}, "Inertia relief", "true", row.place);
    out.choices.push_back(
        {"Rigid motions",
         "a part that nothing holds has them, and they are not counted among the modes."});
  }
  if (row.number(1) > 0 || row.number(2) > 0)
    out.choices.push_back(
        {"Range of frequencies",
         fmt::format("not applied: the modes are the lowest {:g}, wherever they lie.",
                     row.number(0))});
  const bool follows_a_load =
      std::any_of(steps.data(), &step, [](const Step &one) { return !one.is_frequency(); });
  if (step.is_unloaded() && follows_a_load)
    out.choices.push_back(
        {"Modes", fmt::format("those of the model without its loads, since the step at {} has no "
                              "PERTURBATION. To count the preload, add that word there.",
                              step.opening->place)});
}

void write_large_deflection(const std::vector<Step> &steps, CaseWriter &out) {
  const auto first = std::ranges::find_if(steps, &Step::is_large);
  const std::string &place = (first == steps.end() ? steps.front() : *first).opening->place;
  out.set({"Solver"}, "Large deflection", first == steps.begin() ? "true" : "false", place);
  if (first != steps.begin() && first != steps.end())
    out.set({first->title}, "Large deflection", "true", place);
  if (first == steps.end() && !std::ranges::all_of(steps, &Step::is_frequency))
    out.choices.push_back({"Large deflection",
                           "off, since no step has NLGEOM. To take it up where it counts, set "
                           "Solver/Large deflection = auto.",
                           "Large deflection"});
}

} // namespace

Steps read_steps(Context &context) {
  std::vector<Step> steps;
  std::vector<const Card *> waiting;
  bool is_open = false;
  for (const Card &card : context.index.deck.scopes.front().cards) {
    if ((card.name == "step" && is_open) || (card.name == "endstep" && !is_open))
      fail("{}: {} is out of place. Close each *STEP with one *END STEP.", card.place,
           quote(card.spelled));
    if (card.name == "step")
      steps.push_back({.opening = &card, .cards = std::exchange(waiting, {})});
    else if (is_open && procedures.contains(card.name))
      read_procedure(card, steps.back(), context.out);
    else if (card.name != "endstep")
      (is_open ? steps.back().cards : waiting).push_back(&card);
    is_open = card.name == "step" || (is_open && card.name != "endstep");
  }
  if (steps.empty())
    fail("{}: has no *STEP, so there is nothing to solve. To use only its mesh, name it in "
         "Mesh/File of a parameter file.",
         context.index.deck.file.string());
  if (is_open)
    fail("{}: this *STEP is never closed, so the file may be cut short. End it with *END STEP.",
         steps.back().opening->place);
  for (const Card *card : waiting)
    if (card->has("op") || loads_of_a_step.contains(card->name))
      fail("{}: {} stands after the last step, and would do nothing. Move it before *END STEP.",
           card->place, quote(card->spelled));

  auto harmonic = steps.end();
  while (harmonic != steps.begin() && std::prev(harmonic)->procedure == Procedure::harmonic)
    --harmonic;
  if (harmonic == steps.begin() || !std::prev(harmonic)->is_frequency())
    harmonic = steps.end();
  Steps found{{steps.begin(), harmonic}, {harmonic, steps.end()}};
  for (std::size_t k = 0; k < found.staged.size(); ++k)
    complete(found.staged, k, context);
  return found;
}

void write_steps(const std::vector<Step> &steps, const StepTraits &traits, Context &context) {
  CaseWriter &out = context.out;
  for (const Step &step : steps) {
    out.set({step.title}, "Steps",
            std::to_string(
                count_steps(step, traits.has_memory || step.is_transient() || step.is_dynamic())),
            step.kind->place);
    if (traits.has_temperatures && step.procedure != Procedure::coupled)
      out.set({step.title}, "Solve", step.solves_heat() ? "conduction" : "mechanics",
              step.kind->place);
    if (step.is_frequency())
      write_modes(steps, step, out);
    if (step.is_transient() || step.is_dynamic())
      out.set({step.title}, "Duration", exact(step.period), step.kind->place);
    if (step.is_dynamic())
      out.set({step.title}, "Inertia", "true", step.kind->place);
  }
  if (std::ranges::any_of(steps, &Step::is_transient) ||
      std::ranges::any_of(steps, &Step::is_dynamic))
    out.choices.push_back({"Increments",
                           "they only say when results are written. The steps in time are "
                           "chosen by their error, so CalculiX agrees as its increments shrink."});
  if (std::ranges::any_of(steps,
                          [](const Step &step) { return step.procedure != Procedure::heat; }))
    write_large_deflection(steps, out);
}

} // namespace asperity::driver::translate
