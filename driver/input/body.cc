#include "input/body.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const NumberKey young_modulus{{"Young modulus", "", "Required."}, Range::positive};
const NumberKey poisson_ratio{{"Poisson ratio", "", "Required. Above -1 and below 0.5."}};
const NumberKey hardness{
    {"Hardness", "",
     "The cap on micro pressure, or none. A joint takes its softer body's. "
     "Default: three times the Yield stress. One of the two is required on both "
     "sides of a joint whose law solves a surface."}};
const NumberKey yield_stress{
    {"Yield stress", "", "Von Mises's. Without it the body stays elastic."}, Range::positive};
const TextKey hardening{
    {"Hardening", "",
     "Pairs of plastic strain and true stress, such as 0.01, 700; 0.08, 800. The "
     "curve is level after the last. Default: none."}};

/// Tabor's ratio.
constexpr double hardness_in_yield_stresses = 3;
const NumberKey expansion{{"Thermal expansion", "0", "Strain per degree."}};
const NumberKey reference_temperature{
    {"Reference temperature", "",
     "At which the body is free of thermal strain, and from which a first stage ramps a "
     "Temperature. Required for both."}};

const NumberKey density{{"Density", "",
                         "Mass per volume. Required with Gravity, Spin, Inertia relief, a "
                         "Duration, modes or matrices."},
                        Range::not_negative};
const NumberKey expansion_zero{{"Expansion zero", "",
                                "The temperature from which a table of Thermal expansion gives the "
                                "mean. Default: the reference."}};
const TextKey nodal_reference{
    {"Nodal reference temperature", "", "A Table by node, in place of the one value."}};
const NumberKey thickness{
    {"Thickness", "", "Of a plane model's body. Forces are then totals, and not per depth."},
    Range::positive};
enum class Formulation { automatic, standard, reduced };
const ChoiceKey<Formulation> formulation{
    {"Formulation", "auto",
     "auto gives first-order quadrilaterals and hexahedra "
     "incompatible modes, and second-order cells that yield a linear "
     "pressure; standard is the plain element, which locks; reduced is auto, with two Gauss points "
     "along each axis for a deck's cells of 8 or 20 nodes that are not completed."},
    {{"auto", Formulation::automatic},
     {"standard", Formulation::standard},
     {"reduced", Formulation::reduced}}};
const VectorKey body_force = for_each_axis("Body force", "Per volume; an expression.");

const VectorKey initial_velocity = for_each_axis(
    "Initial velocity", "As the first stage with Inertia begins; an expression.", "xyz");

void read_initial_velocity(const Section &section, const LoadContext &context, Body &body) {
  for (std::size_t c = 0; c < initial_velocity.size(); ++c) {
    body.initial_velocity.at(c) = section.get(initial_velocity[c], context.constants);
    if (body.initial_velocity.at(c) && int(c) >= context.space.dimension)
      section.reject(initial_velocity[c], "A 2D model has no z. Remove it, or set Dimension = 3.");
    if (body.initial_velocity.at(c) && !context.loading.has_inertia())
      section.reject(initial_velocity[c],
                     "No stage has Inertia, so it would do nothing. Set that.");
  }
}

/// It counts as set in the first stage.
VectorSchedule read_body_force(const Section &section, const LoadContext &context) {
  if (context.space.dimension == 2 && section.is_set(body_force[2]))
    section.reject(body_force[2], "A 2D model has no z. Remove it, or set Dimension = 3.");
  VectorSchedule schedule;
  for (std::size_t c = 0; c < body_force.size(); ++c)
    for (std::size_t stage = 0; stage < context.loading.stages.size(); ++stage) {
      schedule.components[c].add_stage();
      if (stage == 0 && section.is_set(body_force[c]))
        schedule.components[c].set(section.get(body_force[c], context.constants),
                                   context.loading.has_stages());
    }
  return schedule;
}

double read_hardness(const Section &section) {
  const std::string text = section.origin(hardness).text;
  if (text.empty() || fold(text) == "none")
    return HUGE_VAL;
  if (!(parse_number(text).value_or(0) > 0))
    section.reject(hardness, "Give a number above 0, with a decimal point and no unit, or none.");
  return section.get(hardness);
}

/// Solids have a hardness between 1/1200 of their modulus, as indium has, and a third of it.
void check_strength(const Origin &origin, double strength, double usual_share, const Body &body,
                    Log &log) {
  constexpr double impossible = 1e-4, unlikely = 0.02, too_high = 100; // in the usual share
  const double share = strength / body.elasticity.young_modulus;
  const std::string finding = fmt::format(
      "is {:.3g} times the Young modulus, where metals have about {:.1g}. Give both in one unit.",
      share, usual_share);
  if (share < impossible * usual_share)
    origin.reject("It " + finding);
  if (share < unlikely * usual_share || (share > too_high * usual_share && std::isfinite(share)))
    log.warn(fmt::format("{} {}", origin.subject(), finding));
}

FlowPoint read_flow_point(const Section &section, const std::string &text) {
  const std::vector<std::string> parts = words(text, ", \t");
  const std::optional<double> strain = parse_number(parts.at(0));
  const std::optional<double> stress = parts.size() == 2 ? parse_number(parts[1]) : std::nullopt;
  if (!strain || !stress || !std::isfinite(*strain + *stress))
    section.reject(hardening,
                   fmt::format("{} is not a plastic strain and a stress. Write pairs with "
                               "decimal points and a ; between them: 0.01, 700; 0.08, 800.",
                               quote(trim(text))));
  return {*strain, *stress};
}

void check_flow_point(const Section &section, const FlowPoint &before, const FlowPoint &point) {
  constexpr double most_plastic_strain = 5;
  const std::string pair = fmt::format("The pair {:g}, {:g}", point.plastic_strain, point.stress);
  if (point.plastic_strain > most_plastic_strain)
    section.reject(hardening, pair +
                                  " has a strain that no solid bears. Give the strain first, and "
                                  "as a ratio: 0.08 for 8 %.");
  if (point.plastic_strain == 0 && before.plastic_strain == 0)
    section.reject(hardening, fmt::format("{} is where the curve starts, but the Yield stress is "
                                          "{:g}. Make the two agree, or drop that pair.",
                                          pair, before.stress));
  constexpr double steepest_rise = 5000; // from one pair to the next
  if (point.stress > steepest_rise * before.stress)
    section.reject(hardening, fmt::format("{} is over {:g} times the stress {:g} before it. Give "
                                          "it and the Yield stress in one unit.",
                                          pair, steepest_rise, before.stress));
  if (point.plastic_strain <= before.plastic_strain)
    section.reject(hardening,
                   fmt::format("{} is out of order: it follows the plastic strain {:g}. List the "
                               "pairs by rising strain, from the Yield stress at 0.",
                               pair, before.plastic_strain));
  if (point.stress < before.stress)
    section.reject(
        hardening,
        fmt::format("{} falls below the stress {:g} before it. Give the true stress, which "
                    "rises even where a tensile test's force falls.",
                    pair, before.stress));
}

FlowCurve read_flow_curve(const Section &section, double yield,
                          const std::vector<std::string> &pairs) {
  FlowCurve curve = {{0, yield}};
  for (const std::string &pair : pairs) {
    const FlowPoint point = read_flow_point(section, pair);
    if (point.plastic_strain == 0 && point.stress == curve.back().stress && curve.size() == 1)
      continue;
    check_flow_point(section, curve.back(), point);
    curve.push_back(point);
  }
  return curve;
}

/// The pairs by the temperature that stands before them; without any, under none.
std::map<std::optional<double>, std::vector<std::string>> read_hardening(const Section &section) {
  const std::string text = section.origin(hardening).text;
  std::map<std::optional<double>, std::vector<std::string>> pairs;
  std::optional<double> temperature;
  for (std::string pair : split_list(fold(text) == "none" ? "" : text, ';')) {
    if (const std::size_t colon = pair.find(':'); colon != std::string::npos) {
      temperature = parse_number(trim(pair.substr(0, colon)));
      pair.erase(0, colon + 1);
    }
    if (!words(pair, ", \t").empty())
      pairs[temperature].push_back(pair);
  }
  return pairs;
}

FlowCurves read_flow_curves(const Section &section) {
  auto pairs = read_hardening(section);
  if (!section.is_set(yield_stress)) {
    if (!pairs.empty())
      section.reject(hardening,
                     "It goes on from the Yield stress, which is not set. Set that too.");
    return {};
  }
  const ByTemperature yield = read_by_temperature(section, yield_stress, 0);
  const bool is_a_table = section.origin(yield_stress).text.find(':') != std::string::npos;
  FlowCurves curves;
  for (const auto &[temperature, stress] : yield.rows) {
    const std::optional<double> key = is_a_table ? std::optional(temperature) : std::nullopt;
    curves.rows.emplace_back(temperature, read_flow_curve(section, stress, pairs[key]));
    pairs.erase(key);
  }
  if (!pairs.empty())
    section.reject(hardening,
                   "Its temperatures are not those of the Yield stress. Put one of those before "
                   "the pairs of each curve, as in 20: 0.01, 700; 0.08, 800; 300: 0.08, 650.");
  return curves;
}

void read_reference_temperature(const Section &section, const LoadContext &context, Body &body) {
  body.states_reference_temperature = section.has_value(reference_temperature);
  body.reference_temperature = section.find(reference_temperature).value_or(0);
  if (!section.is_set(nodal_reference))
    return;
  const auto named = context.constants.find(section.get(nodal_reference));
  if (named != context.constants.end())
    body.nodal_reference = named->second.table;
  if (!body.nodal_reference || body.nodal_reference->argument != ValueTable::Argument::node)
    section.reject(nodal_reference, "Name a Table that is By node.");
}

void read_elasticity(const Section &section, Body &body) {
  constexpr double stand_in_modulus = 210e3;
  BodyTables &tables = body.tables;
  tables.young_modulus = read_by_temperature(section, young_modulus, stand_in_modulus);
  tables.poisson_ratio = read_by_temperature(section, poisson_ratio, 0);
  for (const auto &[temperature, ratio] : tables.poisson_ratio.rows)
    if (ratio <= -1 || ratio >= 0.5)
      section.reject(
          poisson_ratio,
          "Give a value above -1 and below 0.5; for a nearly incompressible body, 0.499.");
  body.elasticity = {tables.young_modulus(body.reference_temperature),
                     tables.poisson_ratio(body.reference_temperature)};
  body.states_modulus = section.has_value(young_modulus);
}

void read_strength(const Section &section, Body &body, Log &log) {
  constexpr double usual_hardness = 0.01, usual_yield_stress = 0.003; // in the modulus
  body.tables.flow_curves = read_flow_curves(section);
  body.flow_curve = body.tables.flow_curves(body.reference_temperature);
  body.has_typed_hardness = section.has_value(hardness);
  body.hardness = read_hardness(section);
  if (body.states_modulus)
    check_strength(section.origin(hardness), body.hardness, usual_hardness, body, log);
  if (body.flow_curve.empty())
    return;
  const double yield = body.flow_curve[0].stress;
  if (body.states_modulus)
    check_strength(section.origin(yield_stress), yield, usual_yield_stress, body, log);
  if (!body.has_typed_hardness)
    body.hardness = hardness_in_yield_stresses * yield;
}

} // namespace

Schema body_schema() {
  Schema schema{"Body",
                "The material of a group of cells, by name or number. Every cell needs one. The "
                "elastic constants, the yield stress, the conductivities, the specific heat and "
                "the expansion "
                "may be tables in the temperature, such as 20: 210e3; 300: 190e3.",
                Schema::Naming::required};
  schema.declare(young_modulus, poisson_ratio, yield_stress, hardening, hardness);
  declare_body_heat(schema);
  schema.declare(expansion, expansion_zero, reference_temperature, nodal_reference, density,
                 thickness, formulation, body_force[0], body_force[1], body_force[2],
                 initial_velocity[0], initial_velocity[1], initial_velocity[2]);
  return schema;
}

double BodyTables::thermal_strain(double reference, double rise) const {
  if (!expansion.varies())
    return expansion.rows[0][1] * rise;
  const double temperature = reference + rise;
  const double zero = expansion_zero.value_or(reference);
  return expansion(temperature) * (temperature - zero) - expansion(reference) * (reference - zero);
}

Body read_body(const StagedSections &sections, const LoadContext &context, Log &log) {
  const Section &section = *sections.by_stage[0][0];
  Body body{section.heading};
  read_reference_temperature(section, context, body);
  read_elasticity(section, body);
  read_strength(section, body, log);
  body.density = section.has_value(density) ? section.get(density) : 1;
  body.force = read_body_force(section, context);
  read_initial_velocity(section, context, body);
  body.has_incompatible_modes = section.get(formulation) != Formulation::standard;
  body.has_reduced_rule = section.get(formulation) == Formulation::reduced;

  body.states_thickness = section.is_set(thickness);
  if (body.states_thickness && !context.space.is_plane())
    section.reject(thickness, "Only a plane model has one. Remove it.");
  body.thickness = section.find(thickness).value_or(1);

  body.heat = read_body_heat(sections, context);
  body.states_expansion = section.is_set(expansion);
  body.tables.expansion = read_by_temperature(section, expansion, 0);
  body.tables.expansion_zero = section.find(expansion_zero);

  return body;
}

} // namespace asperity::driver
