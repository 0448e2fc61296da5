#include "input/body.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const NumberKey young_modulus{{"Young modulus", "", "Required."}, Range::positive};
const NumberKey poisson_ratio{{"Poisson ratio", "", "Required. Above -1 and below 0.5."}};
const NumberKey hardness{
    {"Hardness", "", "The cap on micro pressure. A joint takes its softer body's."},
    Range::positive};
const ByFlow<NumberKey> conductivity{
    {{"Thermal conductivity", "", "Required if any boundary has a thermal condition."},
     Range::positive},
    {{"Electrical conductivity", "", "Required if any boundary has a Potential."},
     Range::positive}};
const NumberKey expansion{{"Thermal expansion", "0", "Strain per degree."}};
const NumberKey reference_temperature{
    {"Reference temperature", "", "At which the body is free of thermal strain; else 0."}};

} // namespace

Schema body_schema() {
  Schema schema{"Body",
                "The material of a Gmsh group of cells, by name or number. Every cell needs one.",
                Schema::Naming::required};
  schema.declare(young_modulus, poisson_ratio, hardness, conductivity.heat, conductivity.current,
                 expansion, reference_temperature);
  return schema;
}

Body read_body(const Section &section, const ByFlow<bool> &conducts, Log &log) {
  Body body{section.heading, {section.get(young_modulus), section.get(poisson_ratio)}};
  const std::string name = quote(section.heading.name);
  if (body.elasticity.poisson_ratio <= -1 || body.elasticity.poisson_ratio >= 0.5)
    section.reject(poisson_ratio, "Give a value above -1 and below 0.5; for a nearly "
                                  "incompressible body, 0.49 on a second-order mesh.");
  body.hardness = section.find(hardness).value_or(HUGE_VAL);

  for (const Flow flow : all_flows) {
    if (conducts[flow] && !section.is_set(conductivity[flow]))
      section.reject(conductivity[flow],
                     fmt::format("A boundary asks for {}, so the body {} needs it. Set it.",
                                 flow_words[flow].flow, name));
    body.conductivity[flow] = section.find(conductivity[flow]).value_or(0);
  }

  body.reference_temperature = section.find(reference_temperature).value_or(0);
  if (conducts.heat)
    body.expansion = section.get(expansion);
  else if (section.get(expansion) != 0)
    log.warn("No boundary has a thermal condition, so Thermal expansion is not used.");
  if (body.expansion != 0 && !section.is_set(reference_temperature))
    log.warn(fmt::format("{}: the body {} has no Reference temperature, so it expands from 0.",
                         section.heading.place, name));
  return body;
}

} // namespace asperity::driver
