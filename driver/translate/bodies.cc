#include "translate/bodies.h"

#include "base/fail.h"
#include "base/text.h"
#include "input/lists.h"
#include "translate/dynamics.h"
#include "translate/keywords.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

using Material = std::map<std::string, const Card *>; // by keyword
using Materials = std::vector<std::pair<std::string, Material>>;
using Pairs = std::vector<std::array<double, 2>>;

/// The field of each keyword's rows that has the temperature.
const std::map<std::string, std::size_t> temperature_fields = {
    {"elastic", 2},   {"plastic", 2},      {"density", 1},
    {"expansion", 1}, {"conductivity", 1}, {"specificheat", 1}};

Materials read_materials(const Context &context) {
  Materials materials;
  for (const ScopedCard &card : context.cards({"material", "elastic", "plastic", "density",
                                               "expansion", "conductivity", "specificheat"})) {
    if (card->name == "material") {
      const std::string name = fold(card->required("name"));
      if (std::ranges::count(materials, name, &Materials::value_type::first) > 0)
        fail("{}: the material {} is defined twice. Rename one.", card->place,
             quote(card->value("name")));
      materials.emplace_back(name, Material());
    } else if (materials.empty()) {
      fail("{}: {} belongs to no material. Put *MATERIAL before it.", card->place,
           quote(card->spelled));
    } else if (!materials.back().second.emplace(card->name, card.card).second) {
      fail("{}: its material already has {}. Keep one of the two.", card->place,
           quote(card->spelled));
    }
  }
  return materials;
}

struct SolidSection {
  ScopedCard card;
  Entities cells; ///< that no later one takes
};

std::vector<SolidSection> read_sections(Context &context) {
  std::vector<SolidSection> sections;
  std::vector<bool> is_taken(context.index.elements.size());
  const std::vector<ScopedCard> cards = context.cards({"solidsection"});
  for (auto card = cards.rbegin(); card != cards.rend(); ++card) {
    SolidSection section{*card};
    for (const Entity &entity :
         context.elements(*card->scope, (*card)->required("elset"), (*card)->place)) {
      const deck::DeckIndex::ElementEntry &element = context.element(entity);
      const std::size_t place = &element - context.index.elements.data();
      if (element.block->is_of_mesh() &&
          (!context.is_cell(element) || element.block->type.use == deck::Use::marker))
        context.out.refuse(
            element.block->place,
            fmt::format("The element type {}, {}", quote(element.block->type_name),
                        deck::describe_foreign_type(element.block->type_name)),
            "Mesh the whole model with solid cells, or with plane or axisymmetric ones.");
      if (context.is_cell(element) && !is_taken[place])
        section.cells.push_back(entity);
      is_taken[place] = true;
    }
    if (!section.cells.empty())
      sections.insert(sections.begin(), std::move(section));
  }
  return sections;
}

Pairs by_temperature(const Card &card, std::size_t field, std::size_t temperature_field) {
  first_row(card);
  Pairs pairs;
  for (const Row &row : card.rows) {
    if (!pairs.empty() && row.number(temperature_field) <= pairs.back()[0])
      fail("{}: the temperature {:g} follows {:g}. List a material's lines by their rising "
           "temperatures.",
           row.place, row.number(temperature_field), pairs.back()[0]);
    pairs.push_back({row.number(temperature_field), row.number(field)});
  }
  return pairs;
}

std::size_t count_temperatures(const Card &card) {
  std::set<double> temperatures;
  for (const Row &row : card.rows)
    temperatures.insert(row.number(temperature_fields.at(card.name)));
  return temperatures.size();
}

std::string as_value(const Pairs &pairs) {
  if (std::ranges::all_of(pairs, [&](const auto &pair) { return pair[1] == pairs[0][1]; }))
    return exact(pairs[0][1]);
  std::vector<std::string> parts;
  for (const auto &[temperature, value] : pairs)
    parts.push_back(fmt::format("{}: {}", temperature, value));
  return fmt::format("{}", fmt::join(parts, "; "));
}

/// Each row has a stress, a plastic strain and a temperature.
void write_plasticity(const Path &path, const Card &card, CaseWriter &out) {
  const bool is_a_table = count_temperatures(card) > 1;
  std::vector<std::string> yields;
  std::vector<std::string> pairs;
  for (std::size_t k = 0; k < card.rows.size(); ++k) {
    const Row &row = card.rows[k];
    const bool starts_a_curve = k == 0 || row.number(2) != card.rows[k - 1].number(2);
    const std::string start = starts_a_curve && is_a_table ? exact(row.number(2)) + ": " : "";
    if (starts_a_curve)
      yields.push_back(start + exact(row.number(0)));
    pairs.push_back(fmt::format("{}{}, {}", start, row.number(1), row.number(0)));
  }
  out.set(path, "Yield stress", fmt::format("{}", fmt::join(yields, "; ")), first_row(card).place);
  out.set(path, "Hardening", fmt::format("{}", fmt::join(pairs, "; ")), card.place);
}

void write_material(const Path &path, const Material &material, bool has_heat, CaseWriter &out) {
  const auto write = [&](const std::string &keyword, const std::string &key, std::size_t field) {
    if (const auto card = material.find(keyword); card != material.end())
      out.set(path, key,
              as_value(by_temperature(*card->second, field, temperature_fields.at(keyword))),
              first_row(*card->second).place);
  };
  write("elastic", "Young modulus", 0);
  write("elastic", "Poisson ratio", 1);
  write("conductivity", "Thermal conductivity", 0);
  if (has_heat)
    write("specificheat", "Specific heat", 0);
  if (material.contains("plastic"))
    write_plasticity(path, *material.at("plastic"), out);
  if (!has_heat || !material.contains("expansion"))
    return;
  write("expansion", "Thermal expansion", 0);
  if (const Card &card = *material.at("expansion"); card.rows.size() > 1)
    out.set(path, "Expansion zero", exact(number_of(card, "zero", 0)), card.place);
}

void write_formulation(const Path &path, const SolidSection &section, Context &context) {
  std::map<deck::Form, const deck::ElementBlock *> forms; // of its quadrilaterals or hexahedra
  for (const Entity &cell : section.cells)
    if (const deck::ElementBlock *block = context.element(cell).block;
        block->type.basis->family == Family::cube)
      forms.emplace(block->type.form, block);
  const std::string &place = section.card->place;
  const auto is_curved = [&](const deck::DeckIndex::ElementEntry &cell) {
    return context.is_cell(cell) && cell.block->type.basis->degree == 2;
  };
  const bool has_second_order = std::ranges::any_of(context.index.elements, is_curved);
  const bool is_plain = forms.empty() || (forms.size() == 1 && forms.contains(deck::Form::plain));
  context.out.set(path, "Formulation",
                  is_plain                              ? "standard"
                  : forms.contains(deck::Form::reduced) ? "reduced"
                                                        : "auto",
                  place);

  for (const auto &[form, block] : forms) {
    if (block->type.basis->degree > 1)
      continue;
    if (form == deck::Form::plain && has_second_order)
      context.out.choices.push_back({"Cells of the type " + block->type_name,
                                     "they lock in bending. To make them second-order like the "
                                     "others, set Mesh/Complete cells = true.",
                                     "Complete cells"});
    else if (is_plain)
      context.out.choices.push_back(
          {"Cells of the type " + block->type_name,
           "they lock in bending. To give them incompatible modes, set Body */Formulation = auto.",
           "Formulation"});
    else if (form != deck::Form::incompatible)
      context.out.choices.push_back(
          {"Cells of the type " + block->type_name,
           "they get incompatible modes, and so neither lock nor need hourglass control."});
  }
}

/// Gives their mean.
double write_reference_temperature(const Path &path, const SolidSection &section,
                                   const Conditions &conditions, bool has_heat, Context &context) {
  const std::string &place = section.card->place;
  Pairs rows;
  double sum = 0;
  for (const Entity &node : context.nodes_of(section.cells)) {
    rows.push_back({double(node.number), conditions.initial_temperature(node.number)});
    sum += rows.back()[1];
  }
  const bool is_uniform =
      std::ranges::all_of(rows, [&](const auto &row) { return row[1] == rows[0][1]; });
  const double mean = is_uniform ? rows[0][1] : sum / double(rows.size());
  context.out.set(path, "Reference temperature", exact(mean), place);
  if (!is_uniform && has_heat)
    context.out.set(path, "Nodal reference temperature",
                    context.table("initial", "node", rows, place), place);
  else if (!is_uniform)
    context.out.refuse(
        place, "A material's tables at initial temperatures that differ, without *TEMPERATURE",
        "Repeat them with *TEMPERATURE in the first step.");
  return mean;
}

} // namespace

void write_model(Context &context) {
  const std::filesystem::path &file = context.index.deck.file;
  const std::string place = file.string();
  CaseWriter &out = context.out;
  out.set({}, "Dimension", std::to_string(context.dimension), place);
  out.set({"Mesh"}, "File", fmt::format("\"{}\"", file.filename().string()), place);
  out.statements.back().folder = file.parent_path();
  out.set({"Mesh"}, "Order", "as meshed", place);
  out.set({"Mesh"}, "Complete cells", "false", place);
  out.set({"Output"}, "Frd", "true", place);
  if (context.dimension != 2)
    return;

  const std::map<deck::Use, std::string> models = {{deck::Use::plane_strain, "plane strain"},
                                                   {deck::Use::axisymmetric, "axisymmetric"}};
  std::map<std::string, const deck::ElementBlock *> found;
  for (const deck::DeckIndex::ElementEntry &element : context.index.elements)
    if (const deck::Use use = element.block->type.use; context.is_cell(element))
      found.emplace(models.contains(use) ? models.at(use) : "plane stress", element.block);
  const auto &[model, block] = *found.begin();
  if (const deck::ElementBlock *other = found.rbegin()->second; other != block)
    out.refuse(other->place,
               fmt::format("Cells of the types {} and {} in one model", block->type_name,
                           other->type_name),
               "Make all of them plane stress, plane strain or axisymmetric.");
  out.set({}, "Model", model, block->place);
  context.is_axisymmetric = model == "axisymmetric";
}

Bodies write_bodies(const Conditions &conditions, bool has_heat, Context &context) {
  const Materials materials = read_materials(context);
  Bodies bodies;
  if (!materials.empty() && materials[0].second.contains("elastic"))
    bodies.first_modulus = first_row(*materials[0].second.at("elastic")).number(0);

  for (const SolidSection &section : read_sections(context)) {
    const Card &card = *section.card.card;
    const auto named = std::ranges::find(materials, fold(card.required("material")),
                                         &Materials::value_type::first);
    if (named == materials.end())
      fail("{}: the deck has no material {}. Check its name.", card.place,
           quote(card.value("material")));
    const Material &material = named->second;
    const Path path = {titled("Body", section.card.scope->full_name(card.value("elset")))};
    context.out.open(path, card.place);
    write_material(path, material, has_heat, context.out);
    write_formulation(path, section, context);
    if (!conditions.initial_velocities.empty())
      write_initial_velocity(path, context.nodes_of(section.cells), conditions, card.place,
                             context);
    if (context.dimension == 2 && !context.is_axisymmetric) {
      const double thickness = card.rows.empty() ? 0 : card.rows[0].number(0);
      context.out.set(path, "Thickness", exact(thickness != 0 ? thickness : 1), card.place);
    }

    const auto varies = [](const auto &entry) {
      const std::set<std::string> only_with_heat = {"expansion", "conductivity", "specificheat"};
      return !only_with_heat.contains(entry.first) && count_temperatures(*entry.second) > 1;
    };
    const bool has_tables = std::ranges::any_of(material, varies);
    const double reference =
        has_heat || has_tables
            ? write_reference_temperature(path, section, conditions, has_heat, context)
            : 0;
    bodies.can_yield = bodies.can_yield || material.contains("plastic");
    if (!material.contains("density"))
      continue;
    const double density = interpolate(by_temperature(*material.at("density"), 0, 1), reference);
    context.out.set(path, "Density", exact(density), material.at("density")->place);
    for (std::size_t k = 0; k < section.cells.size() && !conditions.mass_loads.empty(); ++k)
      bodies.densities[section.cells[k].number] = density;
  }
  return bodies;
}

} // namespace asperity::driver::translate
