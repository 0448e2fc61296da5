#include "translate/translate.h"

#include "base/fail.h"
#include "base/text.h"
#include "translate/contact.h"
#include "translate/dynamics.h"
#include "translate/keywords.h"
#include "translate/links.h"
#include "translate/mass_loads.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

void read_transforms(Context &context) {
  for (const ScopedCard &card : context.cards({"transform"})) {
    const Row &row = first_row(*card.card);
    const LocalAxes axes{word_of(*card.card, "type") == "c", row.point(0), row.point(3)};
    if (!axes.are_valid())
      fail("{}: these points give no axes. Give two that differ, and for TYPE=R two that are not "
           "in line with the origin.",
           row.place);
    if (!card.scope->name.empty())
      context.out.refuse(card->place, "*TRANSFORM inside a part", "Define it in the assembly.");
    context.axes.push_back(axes);
    for (const Entity &node :
         context.nodes(*card.scope, card->required("nset"), card->place).entities)
      context.transformed[node.number] = context.axes.size() - 1;
  }
}

/// Without them, the case asks for the units.
void write_radiation_constants(Context &context) {
  for (const ScopedCard &card : context.cards({"physicalconstants"}))
    for (const auto &[option, key] : std::map<std::string, std::string>{
             {"absolutezero", "Absolute zero"}, {"stefanboltzmann", "Stefan Boltzmann constant"}})
      if (card->has(option))
        context.out.set({}, key, exact(number_of(*card.card, option, 0)), card->place);
}

void refuse_density_tables(Context &context) {
  for (const ScopedCard &card : context.cards({"density"}))
    for (const Row &row : card->rows)
      if (row.number(0) != card->rows[0].number(0))
        return context.out.refuse(row.place, "A *DENSITY that varies, with heat transfer in time",
                                  "Give one value, and put the change into the *SPECIFIC HEAT.");
}

void write_all(bool gets_heat, Context &context) {
  if (context.dimension < 2)
    fail("{}: has no solid, plane or axisymmetric cells. Name the deck that holds or includes the "
         "mesh.",
         context.index.deck.file.string());
  for (const ScopedCard &card : context.cards({"boundary", "cload", "dload", "step"}))
    if (!card.scope->name.empty())
      context.out.refuse(card->place, fmt::format("{} inside a part", quote(card->spelled)),
                         "Move it after the assembly.");
  write_model(context);
  read_transforms(context);
  Steps all = read_steps(context);
  std::vector<Step> &steps = all.staged;
  Curves curves(steps, context);
  const Conditions conditions = read_conditions(steps, curves, context);
  const bool has_temperatures =
      !conditions.temperature.all.empty() || std::ranges::any_of(steps, &Step::solves_heat);

  if (!conditions.emissivity.all.empty())
    write_radiation_constants(context);
  if (std::ranges::any_of(steps, &Step::is_transient))
    refuse_density_tables(context);
  if (std::ranges::any_of(steps, &Step::is_dynamic))
    check_motion(steps, conditions, context);
  const Bodies bodies = write_bodies(conditions, has_temperatures || gets_heat, context);
  const bool has_friction = write_contact(steps, bodies, context);
  StageWriter writer(steps, curves, context);
  const References references = write_references(conditions, writer);
  write_boundaries(conditions, references.taken, writer);
  write_mass_loads(conditions.mass_loads, bodies, writer);
  write_links(conditions, references, writer);
  write_steps(steps, {has_friction || bodies.can_yield, has_temperatures}, context);
  for (std::size_t k = 0; k < all.harmonic.size(); ++k)
    write_response(all.harmonic[k], steps.back(), steps.size() + k + 1, context);
}

} // namespace

CaseWriter translate_deck(const deck::Deck &deck, bool gets_heat) {
  Context context(deck);
  check_keywords(context);
  try {
    write_all(gets_heat, context);
  } catch (const InputError &) { // what has been refused may well be its cause
    context.out.throw_refusals(deck.file.string());
    throw;
  }
  context.out.throw_refusals(deck.file.string());
  return std::move(context.out);
}

} // namespace asperity::driver::translate
