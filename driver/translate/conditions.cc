// Reads the cards of each step, and then leaves to each stage what its procedure takes notice of.
#include "translate/conditions.h"

#include "base/fail.h"
#include "base/text.h"
#include "translate/keywords.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

using Repeat = History::Repeat;
constexpr Label temperature_dof = 11;

/// Abaqus's names for some supports.
const std::map<std::string, std::vector<Label>> named_supports = {{"encastre", {1, 2, 3, 4, 5, 6}},
                                                                  {"pinned", {1, 2, 3}},
                                                                  {"xsymm", {1, 5, 6}},
                                                                  {"ysymm", {2, 4, 6}},
                                                                  {"zsymm", {3, 4, 5}},
                                                                  {"xasymm", {2, 3, 4}},
                                                                  {"yasymm", {1, 3, 5}},
                                                                  {"zasymm", {1, 2, 6}}};

/// OP=NEW on one clears what the other has set too.
const std::map<std::string, std::string> same_kind_as = {
    {"dsload", "dload"}, {"dsflux", "dflux"}, {"sfilm", "film"}, {"sradiate", "radiate"}};

class ConditionReader {
public:
  ConditionReader(const std::vector<Step> &steps, Curves &curves, Context &context)
      : steps(steps), curves(curves), context(context), scope(context.index.deck.scopes.front()) {}

  Conditions read();

private:
  using Reading = void (ConditionReader::*)(const Card &, const Row &);
  struct CardKind {
    Reading read;
    std::vector<History *> histories;
  };
  std::map<std::string, CardKind> card_kinds();
  void read_step(const std::map<std::string, CardKind> &kinds);
  void read_initial_temperatures();
  void read_initial_velocities();
  void restore_initial_temperatures();

  void read_support(const Card &card, const Row &row);
  void read_force(const Card &card, const Row &row);
  void read_temperature(const Card &card, const Row &row);
  void read_nodal_heat(const Card &card, const Row &row);
  void read_distributed_load(const Card &card, const Row &row);
  void read_mass_load(const Card &card, const Row &row, bool is_spin);
  void read_distributed_heat(const Card &card, const Row &row);
  void read_film(const Card &card, const Row &row);
  void read_radiation(const Card &card, const Row &row);

  std::optional<Target> faces_of(const Card &card, const Row &row, char letter);
  Target cells_of(const Row &row);
  static void give(History &history, const Target &target, const Setting &setting,
                   Repeat repeat = Repeat::replaces);

  enum class Acts { as_support, as_load, as_heat };
  void fit_to_stages(Settings &settings, Acts acts);
  void merge_temperatures();

  const std::vector<Step> &steps;
  Curves &curves;
  Context &context;
  const deck::Scope &scope;
  std::size_t step = 0;
  Conditions found;
  History given_temperature, held_temperature; // by *TEMPERATURE, and by *BOUNDARY
  History mass_loads;                          // by their places in the list
};

auto ConditionReader::card_kinds() -> std::map<std::string, CardKind> {
  std::map<std::string, CardKind> kinds = {
      {"boundary", {&ConditionReader::read_support, {&held_temperature}}},
      {"cload", {&ConditionReader::read_force}},
      {"temperature", {&ConditionReader::read_temperature, {&given_temperature}}},
      {"cflux", {&ConditionReader::read_nodal_heat, {&found.nodal_heat}}},
      {"dload", {&ConditionReader::read_distributed_load, {&found.pressure, &mass_loads}}},
      {"dflux", {&ConditionReader::read_distributed_heat, {&found.surface_heat, &found.body_heat}}},
      {"film", {&ConditionReader::read_film, {&found.film, &found.sink}}},
      {"radiate", {&ConditionReader::read_radiation, {&found.emissivity, &found.background}}}};
  for (int c = 0; c < Conditions::components; ++c) {
    kinds.at("boundary").histories.push_back(&found.displacement.at(c));
    kinds.at("cload").histories.push_back(&found.force.at(c));
  }
  for (History &history : found.body_force)
    kinds.at("dload").histories.push_back(&history);
  return kinds;
}

/// OP=NEW counts only on the first card of its kind in a step.
void ConditionReader::read_step(const std::map<std::string, CardKind> &kinds) {
  for (const auto &[name, kind] : kinds)
    for (History *history : kind.histories)
      history->begin_step(curves);
  if (steps[step].solves_heat()) // the nodes keep what it finds
    given_temperature.clear();

  std::set<std::string> seen;
  for (const Card *card : steps[step].cards) {
    const std::string &name =
        same_kind_as.contains(card->name) ? same_kind_as.at(card->name) : card->name;
    if (!kinds.contains(name))
      continue;
    const bool is_first = card > steps[step].opening && seen.insert(name).second;
    const bool is_new = is_first && word_of(*card, "op") == "new";
    if (is_new && name == "temperature")
      restore_initial_temperatures();
    else if (is_new)
      std::ranges::for_each(kinds.at(name).histories, &History::clear);
    for (const Row &row : card->rows)
      (this->*kinds.at(name).read)(*card, row);
  }
}

void ConditionReader::read_initial_temperatures() {
  for (const ScopedCard &card : context.cards({"initialconditions"}))
    if (word_of(*card.card, "type") == "temperature")
      for (const Row &row : card->rows)
        for (const Entity &node : context.nodes(*card.scope, row.text(0), row.place).entities)
          found.initial_temperatures.insert_or_assign(found.initial_temperatures.end(), node.number,
                                                      row.number(1));
}

void ConditionReader::read_initial_velocities() {
  for (const ScopedCard &card : context.cards({"initialconditions"})) {
    if (word_of(*card.card, "type") != "velocity")
      continue;
    for (const Row &row : card->rows) {
      const Label dof = row.label(1);
      if (dof < 1 || dof > 3)
        return context.out.refuse(
            row.place, fmt::format("An initial velocity on the degree of freedom {}", dof),
            "Give 1 to 3.");
      for (const Entity &node : context.nodes(*card.scope, row.text(0), row.place).entities)
        found.initial_velocities[node.number].at(dof - 1) = row.number(2);
    }
  }
}

void ConditionReader::restore_initial_temperatures() {
  const std::string *place = &steps[step].opening->place;
  const auto restore = [&](Label node) {
    given_temperature.set({node}, {Setting::Kind::ramp, 0, found.initial_temperature(node), place});
  };
  if (std::any_of(steps.data(), &steps[step], std::mem_fn(&Step::solves_heat)))
    for (const deck::DeckIndex::NodeEntry &node : context.index.nodes)
      restore(node.number);
  else
    for (const auto &[node, settings] : given_temperature.all)
      restore(node.number);
}

void ConditionReader::give(History &history, const Target &target, const Setting &setting,
                           Repeat repeat) {
  history.name(target);
  for (const Entity &entity : target.entities)
    history.set(entity, setting, repeat);
}

void ConditionReader::read_support(const Card &card, const Row &row) {
  const Target target = context.nodes(scope, row.text(0), row.place);
  std::vector<Label> dofs;
  if (named_supports.contains(fold(row.text(1)))) {
    dofs = named_supports.at(fold(row.text(1)));
  } else {
    const Label first = row.label(1);
    const Label last = row.text(2).empty() ? first : row.label(2);
    if (last < first ||
        (last > Conditions::components && (first != temperature_dof || last != first)))
      return context.out.refuse(
          row.place, fmt::format("*BOUNDARY on the degrees of freedom {} to {}", first, last),
          "Give 1 to 6, or 11 for the temperature.");
    for (Label dof = first; dof <= last; ++dof)
      dofs.push_back(dof);
  }
  const Setting setting = card.has("fixed") ? Setting{Setting::Kind::hold, 0, 0, &row.place}
                                            : curves.setting(card, step, row.number(3), row);
  for (const Label dof : dofs)
    give(dof == 0 || dof == temperature_dof ? held_temperature : found.displacement.at(dof - 1),
         target, setting);
}

void ConditionReader::read_force(const Card &card, const Row &row) {
  const Label dof = row.label(1);
  if (dof < 1 || dof > Conditions::components)
    return context.out.refuse(row.place, fmt::format("*CLOAD on the degree of freedom {}", dof),
                              "Give 1 to 6.");
  give(found.force.at(dof - 1), context.nodes(scope, row.text(0), row.place),
       curves.setting(card, step, row.number(2), row), Repeat::adds);
}

void ConditionReader::read_temperature(const Card &card, const Row &row) {
  if (steps[step].solves_heat())
    return context.out.refuse(card.place, "*TEMPERATURE in a step that solves for heat",
                              "Use *BOUNDARY on the degree of freedom 11.");
  give(given_temperature, context.nodes(scope, row.text(0), row.place),
       curves.setting(card, step, row.number(1), row));
}

void ConditionReader::read_nodal_heat(const Card &card, const Row &row) {
  give(found.nodal_heat, context.nodes(scope, row.text(0), row.place),
       curves.setting(card, step, row.number(2), row), Repeat::adds);
}

Target ConditionReader::cells_of(const Row &row) {
  Target target{context.elements(scope, row.text(0), row.place)};
  std::erase_if(target.entities,
                [&](const Entity &entity) { return !context.is_cell(context.element(entity)); });
  return target;
}

/// A label is the letter with the number of a face, or the letter alone after a surface.
std::optional<Target> ConditionReader::faces_of(const Card &card, const Row &row, char letter) {
  const std::string label = fold(row.text(1));
  const bool is_on_a_surface =
      label.size() <= 2 && label.starts_with(letter) && context.has_surface(scope, row.text(0));
  if (label == std::string(1, letter) && is_on_a_surface)
    return context.faces(scope, row.text(0), row.place);

  const Label face = label.starts_with(letter) ? deck::as_label(label.substr(1)).value_or(0) : 0;
  Target target{face > 0 ? context.elements(scope, row.text(0), row.place) : Entities()};
  const auto has_the_face = [&](const Entity &entity) {
    const deck::DeckIndex::ElementEntry &element = context.element(entity);
    return context.is_cell(element) && face <= deck::faces_of(*element.block->type.basis).size();
  };
  if (face == 0 || !std::ranges::all_of(target.entities, has_the_face)) {
    context.out.refuse(
        row.place, fmt::format("{} with the label {}", quote(card.spelled), quote(row.text(1))),
        fmt::format("Give {0}1, {0}2 and so on for a face of solid cells, or {0} after a surface.",
                    char(std::toupper(letter))));
    return std::nullopt;
  }
  for (Entity &entity : target.entities)
    entity.face = int(face);
  return target;
}

void ConditionReader::read_distributed_load(const Card &card, const Row &row) {
  const std::string label = fold(row.text(1));
  if (label == "grav" || label == "centrif")
    return read_mass_load(card, row, label == "centrif");
  if (label == "bx" || label == "by" || label == "bz")
    return give(found.body_force.at(label[1] - 'x'), cells_of(row),
                curves.setting(card, step, row.number(2), row), Repeat::adds);
  if (const std::optional<Target> faces = faces_of(card, row, 'p'))
    give(found.pressure, *faces, curves.setting(card, step, row.number(2), row), Repeat::adds);
}

/// A later one replaces that on the same set: any spin, or the weight in the same direction.
void ConditionReader::read_mass_load(const Card &card, const Row &row, bool is_spin) {
  MassLoad load{.is_spin = is_spin,
                .direction = row.point(is_spin ? 6 : 3),
                .centre = is_spin ? row.point(3) : Vector3{}};
  if (!(norm(load.direction) > 0))
    fail("{}: this load has no direction. Give a vector other than 0.", row.place);
  load.direction = normalised(load.direction);
  if (!row.text(0).empty())
    load.elements = context.elements(scope, row.text(0), row.place);
  else // in Abaqus, all of them
    for (const deck::DeckIndex::ElementEntry &element : context.index.elements)
      load.elements.push_back({element.number});

  std::size_t own = found.mass_loads.size();
  for (std::size_t k = 0; k < found.mass_loads.size(); ++k) {
    const MassLoad &other = found.mass_loads[k];
    if (other.is_spin != is_spin || other.elements != load.elements)
      continue;
    if (other.direction == load.direction && other.centre == load.centre)
      own = k;
    else if (is_spin)
      mass_loads.set({k}, {.place = &row.place});
  }
  if (own == found.mass_loads.size())
    found.mass_loads.push_back(std::move(load));
  mass_loads.set({own}, curves.setting(card, step, row.number(2), row), Repeat::adds);
}

void ConditionReader::read_distributed_heat(const Card &card, const Row &row) {
  if (fold(row.text(1)) == "bf")
    return give(found.body_heat, cells_of(row), curves.setting(card, step, row.number(2), row),
                Repeat::adds);
  if (const std::optional<Target> faces = faces_of(card, row, 's'))
    give(found.surface_heat, *faces, curves.setting(card, step, row.number(2), row), Repeat::adds);
}

void ConditionReader::read_film(const Card &card, const Row &row) {
  if (const std::optional<Target> faces = faces_of(card, row, 'f')) {
    give(found.sink, *faces, curves.setting(card, step, row.number(2), row));
    give(found.film, *faces, curves.setting(card, step, row.number(3), row, "film"));
  }
}

void ConditionReader::read_radiation(const Card &card, const Row &row) {
  if (fold(row.text(1)).ends_with("cr"))
    return context.out.refuse(row.place, "Radiation in a cavity",
                              "Only radiation to the surroundings is read: R1, R2 and so on.");
  if (const std::optional<Target> faces = faces_of(card, row, 'r')) {
    give(found.background, *faces, curves.setting(card, step, row.number(2), row));
    give(found.emissivity, *faces, curves.setting(card, step, row.number(3), row, "radiation"));
  }
}

void ConditionReader::fit_to_stages(Settings &settings, Acts acts) {
  for (std::size_t k = 0; k < steps.size(); ++k) {
    Setting &now = settings[k];
    const Setting before = k > 0 ? curves.frozen(settings[k - 1], k - 1) : Setting{};
    const bool is_noticed = acts == Acts::as_heat ? steps[k].solves_heat()
                                                  : steps[k].procedure != Step::Procedure::heat;
    if (!is_noticed ||
        (steps[k].is_frequency() && !steps[k].is_unloaded() && acts == Acts::as_load)) {
      now = before;
    } else if (steps[k].is_unloaded()) {
      now = {acts == Acts::as_support && now.acts() ? Setting::Kind::ramp : Setting::Kind::off, 0,
             0, now.place};
    } else if (steps[k].is_frequency()) {
      if (before.acts() && !now.acts())
        context.out.refuse(steps[k].opening->place,
                           "A *FREQUENCY with PERTURBATION that releases a support",
                           "Keep the supports of the step before.");
      if (now.acts())
        now = before.acts() ? before : Setting{Setting::Kind::hold, 0, 0, now.place};
    }
  }
}

void ConditionReader::merge_temperatures() {
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const History &source = steps[k].solves_heat() ? held_temperature : given_temperature;
    found.temperature.begin_step(curves);
    if (steps[k].is_frequency() && !steps[k].is_unloaded())
      continue;
    const bool has_been_heated =
        std::any_of(steps.data(), &steps[k], std::mem_fn(&Step::solves_heat));
    found.temperature.clear();
    for (const auto &[node, settings] : source.all)
      if (settings[k].acts())
        found.temperature.set(node, settings[k]);
    if (!steps[k].is_unloaded())
      continue;
    for (const deck::DeckIndex::NodeEntry &node : context.index.nodes)
      if (has_been_heated || found.temperature.all.contains({node.number}))
        found.temperature.set({node.number},
                              {Setting::Kind::ramp, 0, found.initial_temperature(node.number),
                               &steps[k].opening->place});
  }
  for (const History *source : {&held_temperature, &given_temperature})
    for (const Target &target : source->named)
      found.temperature.name(target);
}

Conditions ConditionReader::read() {
  read_initial_temperatures();
  if (std::ranges::any_of(steps, &Step::is_dynamic))
    read_initial_velocities();
  const std::map<std::string, CardKind> kinds = card_kinds();
  for (step = 0; step < steps.size(); ++step)
    read_step(kinds);

  const std::map<std::string, Acts> roles = {
      {"boundary", Acts::as_support}, {"cload", Acts::as_load}, {"dload", Acts::as_load},
      {"cflux", Acts::as_heat},       {"dflux", Acts::as_heat}, {"film", Acts::as_heat},
      {"radiate", Acts::as_heat}};
  merge_temperatures();
  held_temperature = {};
  for (const auto &[name, acts] : roles)
    for (History *history : kinds.at(name).histories)
      for (auto &[entity, settings] : history->all)
        fit_to_stages(settings, acts);
  for (std::size_t k = 0; k < found.mass_loads.size(); ++k)
    found.mass_loads[k].settings = mass_loads.of({k});
  return std::move(found);
}

} // namespace

Conditions read_conditions(const std::vector<Step> &steps, Curves &curves, Context &context) {
  return ConditionReader(steps, curves, context).read();
}

} // namespace asperity::driver::translate
