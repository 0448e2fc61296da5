#include "input/interface.h"

#include "input/initial_gap.h"
#include "input/section.h"

#include <asperity/plugin/law_parameters.h>

#include <asperity/bem/curve.h>

#include <algorithm>
#include <asperity/plugin/typed_length.h>

namespace asperity::driver {
namespace {

const TextKey faces{{"Faces", "",
                     "Two groups; or one inside a fused mesh, which is then split. Put a name "
                     "with a comma in double quotes."}};
const TextKey bodies_key{{"Bodies", "",
                          "In place of Faces: two bodies, for their faces within Search distance; "
                          "* for all faces that touch and that nothing else joins."}};
const TextKey adjust{{"Adjust", "",
                      "Moves nodes of the first face onto the second: those that overlap it or are "
                      "within this gap, or those of this group."}};
const ChoiceKey<Quadrature> quadrature{
    {"Quadrature", "gauss", "On matching faces: gauss or nodal. Others get mortar points."},
    {{"gauss", Quadrature::gauss}, {"nodal", Quadrature::nodal}}};
const FlagKey conforming{
    {"Conforming", "false", "Ignore the gap between the meshed faces, and so their faceting."}};
const NumberKey search_distance{{"Search distance", "",
                                 "Faces that are drawn further apart are not paired. Default: for "
                                 "bonded and for Bodies a twentieth of the "
                                 "diagonal of a cell's face, and else any distance."},
                                Range::not_negative};
const FlagKey smooth_facets{
    {"Smooth facets", "true",
     "Take the gap and the normal of the smooth faces that flat facets stand for."}};
const ByFlow<ExpressionKey> known_conductance{
    {{"Thermal conductance", "",
      "Per area, as an expression in the pressure p and x, y, z. It replaces the computed one."},
     "xyzp"},
    {{"Electrical conductance", "", "Likewise."}, "xyzp"}};
const TextKey lay_direction{
    {"Lay direction", "",
     "Of the surface's x axis, for a leak: a vector of expressions in x, y, z; or none, to take "
     "the mean of all directions. Required with a fluid if the surface has a lay."}};
const FlagKey check_roughness{
    {"Check roughness", "true", "Refuse a surface that is too rough for the size of the joint."}};
const NumberKey gas_conductivity{
    {"Gas conductivity", "",
     "Of the gas in the gap. Required for heat if the law solves a surface; 0 is a vacuum."},
    Range::not_negative};
const TextKey gas_jump_distance{{"Gas jump distance", jump_distance_of_air,
                                 "The gas conducts as if the gap were this much wider. The default "
                                 "is air's at one atmosphere."}};
const NumberKey film_resistance{
    {"Film resistance", "",
     "Resistance times area of a film on the real contact: to current, or to heat in a model "
     "without current. Required for current if the law solves a surface."},
    Range::not_negative};
const NumberKey thermal_film_resistance{
    {"Thermal film resistance", "", "The same to heat, in any model."}, Range::not_negative};
// The library declares and reads these two, with the others that hosts need.
const Key table_folder{"Table folder"};
const Key wear_coefficient{"Wear coefficient"};
const ExpressionKey sliding_distance{
    {"Sliding distance", "", "The total slid by the time t. Default: the computed slip."}};
const ChoiceKey<WornSurfaces> worn_surfaces{
    {"Worn surfaces", "most worn", "Which to write as scans: none, most worn or all."},
    {{"none", WornSurfaces::none},
     {"most worn", WornSurfaces::most_worn},
     {"all", WornSurfaces::all}}};

ChoiceKey<const LawType *> law_key(const LawRegistry &laws) {
  ChoiceKey<const LawType *> key{{"Law", "bem table", "One of:"}};
  for (const LawType &law : laws.types()) {
    key.description += fmt::format(" \"{}\": {}", law.name, law.description);
    key.choices.push_back({law.name, &law});
  }
  return key;
}

/// A law declares no types, so its paths are known by their names.
Schema law_schema(const LawType &law) {
  Schema schema{law.subsection, fmt::format("For the law {}.", law.name)};
  schema.parameters = law.parameters;
  for (const Parameter &parameter : law.parameters) {
    const std::string name = fold(parameter.name);
    if (name.ends_with("file") || name.ends_with("folder"))
      schema.paths.insert(parameter.name);
  }
  return schema;
}

LawInput read_law_input(const Section &section, const LawType &law,
                        const InterfaceContext &context) {
  LawInput input;
  if (!law.subsection.empty())
    input.parameters = section.child(law.subsection).values;
  if (law.name == "tabulated" && !input.parameters.is_set("Force unit"))
    input.parameters.set("Force unit", context.units.force);
  read_law_settings(section.values, section.child("Micro problem").values, context.solver.tolerance,
                    input);
  input.conducts = context.conducts.heat || context.conducts.current;
  input.length_unit = context.units.length;
  input.micro.has_former_tables = context.has_former_tables;
  return input;
}

void ask_about_table(const Parameters &table, Questions &questions) {
  const std::filesystem::path file = table.path("File");
  const bem::Decimal decimal = read_decimal(table);
  const bool converts_pressures = fold(table.text("Convert pressures")) == "true";
  if (!bem::closure_unit_of(file, decimal).empty() ||
      (converts_pressures && bem::pascals(bem::pressure_unit_of(file, decimal))))
    questions.need_length_unit(table.text("File") + " states its units");
}

/// A deck's own law stays beside a surface, for the report to compare them.
const std::string compared_law = "overclosure";

void warn_of_other_laws(const Section &section, const LawType &law, const LawRegistry &laws,
                        Log &log) {
  for (const LawType &other : laws.types()) {
    if (&other == &law || other.subsection.empty() ||
        (other.name == compared_law && law.needs_surface))
      continue;
    const Section &unused = section.child(other.subsection);
    for (const auto &[name, value] : unused.changes())
      if (unused.origin({name}).is_override() && !section.origin({"Law"}).is_override())
        unused.reject({name}, fmt::format("That would have no effect, since the law is \"{}\". Set "
                                          "Law = {} too, or leave it out.",
                                          law.name, other.name));
    if (!unused.changes().empty())
      log.warn(fmt::format("{}: the law is \"{}\", so the subsection {} is not used.",
                           section.heading.title(), law.name, other.subsection));
  }
}

ByFlow<Conduction> read_conduction(const Section &section, const ByFlow<bool> &conducts, Log &log) {
  const double film = section.find(film_resistance).value_or(0);
  const double default_thermal_film = conducts.current ? 0 : film;
  ByFlow<Conduction> conduction;
  conduction.heat.gas_conductivity = section.find(gas_conductivity).value_or(0);
  conduction.heat.film_resistance =
      section.find(thermal_film_resistance).value_or(default_thermal_film);
  conduction.current.film_resistance = film;
  conduction.current.is_electrical = true;
  conduction.current.is_only_flow = !conducts.heat;
  if (film > 0 && conducts.heat && conducts.current && !section.is_set(thermal_film_resistance))
    log.warn(section.heading.title() +
             ": Film resistance acts on the current. For heat, set Thermal film resistance.");
  return conduction;
}

double read_jump_distance(const Section &section, const UnitNames &units, Questions &questions,
                          Log &log) {
  const Origin origin = section.origin(gas_jump_distance);
  if (!section.is_set(gas_jump_distance) && origin.text == jump_distance_of_air)
    log.note("Gas jump distance",
             origin.text + ", that of air at one atmosphere, unless a joint sets its own");
  return read_length(origin, "the Gas jump distance", units.length, questions);
}

void read_known_conductance(const Section &section, Flow flow, const InterfaceContext &context,
                            InterfaceInput &input, Log &log) {
  const Expression known = section.get(known_conductance[flow], context.constants);
  if (!known)
    return;
  Conduction &conduction = input.conduction[flow];
  if (!context.conducts[flow])
    log.warn(fmt::format("{}: no boundary asks for {}, so it is not used.", known.origin.subject(),
                         flow_words[flow].flow));
  else if (conduction.gas_conductivity > 0 || conduction.film_resistance > 0)
    log.warn(fmt::format("{} is the joint's whole conductance, so no gas or film is added to it.",
                         known.origin.subject()));
  input.known_conductance[flow] = known;
  conduction.known = [known](const Vector3 &position, double pressure) {
    const double value = known.at_pressure(position, pressure);
    if (value < 0)
      known.origin.reject(
          fmt::format("It gives {:g} at p = {:g}. Keep it at 0 or above.", value, pressure));
    return value;
  };
}

} // namespace

Schema interface_schema(const LawRegistry &laws) {
  Schema schema{"Interface", "A joint. Its name is free.", Schema::Naming::required};
  schema.declare(faces, bodies_key, law_key(laws), quadrature, search_distance, conforming, adjust,
                 smooth_facets);
  declare_initial_gap(schema);
  // The keys of conduction are listed between those of the table and those of friction.
  const std::vector<Parameter> of_laws = joint_parameters();
  const auto friction = std::ranges::find(of_laws, "Friction coefficient", &Parameter::name);
  std::copy(of_laws.begin(), friction, std::back_inserter(schema.parameters));
  schema.paths.insert(table_folder.name);
  schema.incidental.insert(table_folder.name);
  schema.declare(gas_conductivity, gas_jump_distance, film_resistance, thermal_film_resistance,
                 known_conductance.heat, known_conductance.current);
  std::copy(friction, of_laws.end(), std::back_inserter(schema.parameters));
  schema.declare(sliding_distance, lay_direction);
  schema.declare_incidental(worn_surfaces, check_roughness);
  schema.children = {surface_schema(),
                     {.name = "Micro problem",
                      .description = "How the surface is solved.",
                      .parameters = micro_parameters()}};
  for (const LawType &law : laws.types())
    if (!law.subsection.empty())
      schema.children.push_back(law_schema(law));
  return schema;
}

Roughness read_roughness(const Section &section, const LawRegistry &laws,
                         Roughness::Context context, Questions &questions, Log &log) {
  const LawType &law = *section.get(law_key(laws));
  context.solved = law.needs_surface;
  Roughness roughness(section, std::move(context), questions, log);
  if (law.needs_surface)
    roughness.require_surface(section, law.name, questions);
  return roughness;
}

InterfaceInput read_interface(const Section &section, Roughness roughness,
                              const InterfaceContext &context, Questions &questions, Log &log) {
  const std::string title = section.heading.title();
  if (fold(section.heading.name) == "solution")
    fail("{}: an interface called \"solution\" would overwrite solution.pvd. Rename it.",
         section.heading.place);
  InterfaceInput input{section.heading, section.origin(faces), std::move(roughness)};
  input.roughness.bind(section, context.constants);

  const LawType &law = *section.get(law_key(context.laws));
  input.law = law.name;
  input.law_input = read_law_input(section, law, context);
  if (law.name == "tabulated" && context.units.length.empty())
    ask_about_table(input.law_input.parameters, questions);
  input.is_tie = law.name == "bonded";
  const LawRegistry standard = LawRegistry::standard();
  input.only_pushes =
      !input.is_tie && std::ranges::count(standard.types(), law.name, &LawType::name) > 0;
  warn_of_other_laws(section, law, context.laws, log);
  const bool iterates_correction = input.law_input.micro.correction == bem::Correction::fixed_point;
  if (law.name == "bem" && iterates_correction && context.solver.update == Update::projected)
    log.say(title + ": the fixed-point correction uses the plain Newton update");

  if (const Section &replaced = section.child(context.laws.type(compared_law).subsection);
      law.needs_surface && !replaced.changes().empty())
    input.replaced_law = replaced.values;

  input.bodies = section.origin(bodies_key);
  if (section.is_set(faces) && section.is_set(bodies_key))
    section.reject(bodies_key, "Faces is set too. Keep one of the two.");
  input.adjust = section.origin(adjust);
  input.quadrature = section.get(quadrature);
  // A tie holds the faces where they are meshed; it does not pull their gap shut.
  input.conforming = section.get(conforming) || input.is_tie;
  input.search_distance = section.find(search_distance);
  input.smooths_facets = section.get(smooth_facets);
  input.checks_roughness = section.get(check_roughness);
  input.initial_gap = read_initial_gap(section, context.dimension, context.units.length,
                                       context.constants, questions, log);
  input.conduction = read_conduction(section, context.conducts, log);
  for (const Flow flow : all_flows)
    read_known_conductance(section, flow, context, input, log);
  if (Conduction &heat = input.conduction.heat;
      context.conducts.heat && heat.gas_conductivity > 0 && !heat.known)
    heat.gas_jump_distance = read_jump_distance(section, context.units, questions, log);

  input.lay = read_lay_direction(section.origin(lay_direction), context.constants);
  input.sliding_distance = section.get(sliding_distance, context.constants);
  if (input.sliding_distance && !input.has_wear() && input.sliding_distance.origin.is_override())
    section.reject(sliding_distance, "That would have no effect. Set a Wear coefficient too.");
  if (input.sliding_distance && !input.has_wear())
    log.warn(title + ": without a Wear coefficient, Sliding distance is not used.");
  input.worn_surfaces = section.get(worn_surfaces);
  input.wear_origin = section.origin(wear_coefficient);
  input.worn_surfaces_origin = section.origin(worn_surfaces);
  return input;
}

} // namespace asperity::driver
