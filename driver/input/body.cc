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
const ByFlow<NumberKey> conductivity{
    {{"Thermal conductivity", "", "Required if any boundary has a thermal condition."},
     Range::positive},
    {{"Electrical conductivity", "", "Required if any boundary has a Potential."},
     Range::positive}};
const NumberKey expansion{{"Thermal expansion", "0", "Strain per degree."}};
const NumberKey reference_temperature{
    {"Reference temperature", "",
     "At which the body is free of thermal strain, and from which a first stage ramps a "
     "Temperature. Required for both."}};

const NumberKey density{
    {"Density", "",
     "Mass per volume. Required with Gravity, Spin, Inertia relief, modes or matrices."},
    Range::not_negative};
const ChoiceKey<bool> formulation{{"Formulation", "auto",
                                   "auto gives first-order quadrilaterals and hexahedra "
                                   "incompatible modes, and second-order cells that yield a linear "
                                   "pressure; standard is the plain element, which locks."},
                                  {{"auto", true}, {"standard", false}}};
const VectorKey body_force = for_each_axis("Body force", "Per volume; an expression.");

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

std::vector<FlowPoint> read_flow_curve(const Section &section) {
  const std::string text = section.origin(hardening).text;
  const bool hardens = !text.empty() && fold(text) != "none";
  if (!section.is_set(yield_stress)) {
    if (hardens)
      section.reject(hardening,
                     "It goes on from the Yield stress, which is not set. Set that too.");
    return {};
  }
  std::vector<FlowPoint> curve = {{0, section.get(yield_stress)}};
  for (const std::string &pair : hardens ? words(text, ";") : std::vector<std::string>()) {
    if (words(pair, ", \t").empty())
      continue;
    const FlowPoint point = read_flow_point(section, pair);
    if (point.plastic_strain == 0 && point.stress == curve.back().stress && curve.size() == 1)
      continue;
    check_flow_point(section, curve.back(), point);
    curve.push_back(point);
  }
  return curve;
}

void read_strength(const Section &section, Body &body, Log &log) {
  constexpr double usual_hardness = 0.01, usual_yield_stress = 0.003; // in the modulus
  body.flow_curve = read_flow_curve(section);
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
                "The material of a group of cells, by name or number. Every cell needs one.",
                Schema::Naming::required};
  schema.declare(young_modulus, poisson_ratio, yield_stress, hardening, hardness, conductivity.heat,
                 conductivity.current, expansion, reference_temperature, density, formulation,
                 body_force[0], body_force[1], body_force[2]);
  return schema;
}

Body read_body(const Section &section, const ByFlow<bool> &conducts, const LoadContext &context,
               Log &log) {
  constexpr double stand_in_modulus = 210e3;
  Body body{section.heading,
            {section.find(young_modulus).value_or(stand_in_modulus),
             section.find(poisson_ratio).value_or(0)}};
  if (body.elasticity.poisson_ratio <= -1 || body.elasticity.poisson_ratio >= 0.5)
    section.reject(poisson_ratio, "Give a value above -1 and below 0.5; for a nearly "
                                  "incompressible body, 0.499.");
  body.states_modulus = section.has_value(young_modulus);
  read_strength(section, body, log);
  body.density = section.has_value(density) ? section.get(density) : 1;
  body.force = read_body_force(section, context);
  body.has_incompatible_modes = section.get(formulation);

  for (const Flow flow : all_flows)
    body.conductivity[flow] = section.find(conductivity[flow]).value_or(0);

  body.states_reference_temperature = section.has_value(reference_temperature);
  body.reference_temperature = section.find(reference_temperature).value_or(0);
  body.states_expansion = section.is_set(expansion);
  if (conducts.heat)
    body.expansion = section.get(expansion);
  else if (section.get(expansion) != 0)
    log.warn("No boundary has a thermal condition, so Thermal expansion is not used.");
  return body;
}

} // namespace asperity::driver
