#include "input/body_heat.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const ByFlow<NumberKey> conductivity{
    {{"Thermal conductivity", "", "Required if heat is solved. It may be an expression in T."},
     Range::positive},
    {{"Electrical conductivity", "", "Required with a Potential or a Current. Likewise."},
     Range::positive}};
const NumberKey specific_heat{
    {"Specific heat", "",
     "Times Density, it is energy per volume and degree. Required with a Duration. Likewise."},
    Range::positive};
const NumberKey initial_temperature{
    {"Initial temperature", "", "From which heat starts in time. Default: the reference."}};
const ExpressionKey heat_source{{"Heat source", "", "Power per volume; an expression."}};

ThermalValue read_thermal_value(const Section &section, const NumberKey &key,
                                const Constants &constants) {
  const Origin origin = section.origin(key);
  const bool is_a_table = origin.text.find(':') != std::string::npos;
  const bool has_temperature = origin.text.find('T') != std::string::npos;
  const bool has_operators = origin.text.find_first_of("*/(") != std::string::npos;
  if (!has_temperature && (is_a_table || !has_operators))
    return {read_by_temperature(section, key, 0)};
  const Expression formula(origin, constants, "T");
  if (formula.uses("T"))
    return {.formula = formula};
  const double value = formula({});
  if (value <= 0)
    origin.reject(fmt::format("It gives {:g}. Give a number above 0.", value));
  return {{{{0, value}}}};
}

} // namespace

void declare_body_heat(Schema &body) {
  body.declare(conductivity.heat, conductivity.current, specific_heat, initial_temperature,
               heat_source);
}

Schema body_stage_schema() {
  Schema schema{"Body", "What a stage does to a body.", Schema::Naming::required};
  schema.declare(heat_source);
  return schema;
}

BodyHeat read_body_heat(const StagedSections &sections, const LoadContext &context) {
  const Section &body = *sections.by_stage[0][0];
  BodyHeat heat{.specific_heat = read_thermal_value(body, specific_heat, context.constants),
                .initial_temperature = body.find(initial_temperature),
                .initial_origin = body.origin(initial_temperature)};
  for (const Flow flow : all_flows)
    heat.conductivity[flow] = read_thermal_value(body, conductivity[flow], context.constants);

  for (const std::vector<const Section *> &in_stage : sections.by_stage) {
    heat.source.add_stage();
    for (const Section *section : in_stage)
      if (section->is_set(heat_source))
        heat.source.set(section->get(heat_source, context.constants), context.loading.has_stages());
  }
  return heat;
}

} // namespace asperity::driver
