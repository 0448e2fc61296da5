#include "input/body.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const NumberKey young_modulus{{"Young modulus", "", "Required."}, Range::positive};
const NumberKey poisson_ratio{{"Poisson ratio", "", "Required. Above -1 and below 0.5."}};
const NumberKey hardness{{"Hardness", "",
                          "The cap on micro pressure, or none. A joint takes its softer body's. "
                          "Required on both sides of a joint whose law solves a surface."}};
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
    {"Density", "", "Mass per volume. Required with Gravity, Inertia relief, modes or matrices."},
    Range::not_negative};
const ChoiceKey<bool> formulation{{"Formulation", "auto",
                                   "auto gives first-order quadrilaterals and hexahedra "
                                   "incompatible modes; standard is the plain "
                                   "element, which locks."},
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
void check_hardness(const Section &section, const Body &body, Log &log) {
  constexpr double impossible_share = 1e-6, unlikely_share = 2e-4;
  const double share = body.hardness / body.elasticity.young_modulus;
  const std::string finding = fmt::format(
      "is {:.3g} times the Young modulus, where metals have about 0.01. Give both in one unit.",
      share);
  if (share < impossible_share)
    section.reject(hardness, "It " + finding);
  if (share < unlikely_share || (share > 1 && std::isfinite(share)))
    log.warn(fmt::format("{} {}", section.origin(hardness).subject(), finding));
}

} // namespace

Schema body_schema() {
  Schema schema{"Body",
                "The material of a group of cells, by name or number. Every cell needs one.",
                Schema::Naming::required};
  schema.declare(young_modulus, poisson_ratio, hardness, conductivity.heat, conductivity.current,
                 expansion, reference_temperature, density, formulation, body_force[0],
                 body_force[1], body_force[2]);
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
  body.hardness = read_hardness(section);
  if (body.states_modulus)
    check_hardness(section, body, log);
  body.states_hardness = section.has_value(hardness);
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
