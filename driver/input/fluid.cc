#include "input/fluid.h"

#include "input/lists.h"
#include "input/section.h"

#include <asperity/bem/scan.h>

#include <algorithm>

namespace asperity::driver {
namespace {

const NumberKey viscosity_key{
    {"Viscosity", "", "Dynamic, as a stress times seconds: water has 1e-9 in mm and N. Required."},
    Range::positive};
const TextKey free_path_key{
    {"Mean free path", "",
     "Makes the fluid a gas, whose pressures are absolute. It may carry its "
     "unit. With 0 the gas does not slip at the walls."}};
const NumberKey gas_pressure_key{
    {"Reference pressure", "", "At which a gas has its Mean free path and its Density."},
    Range::positive};
const NumberKey fluid_density_key{
    {"Density", "", "For the leak as a mass, in the bodies' unit: water has 1e-9 in mm and N."},
    Range::positive};

constexpr double viscosity_of_water = 1e-3; // Pa s
constexpr double one_bar = 1e5;             // Pa

// Hydrogen has 9e-6 Pa s, and cold gear oil 10. Helium at one bar has 0.16 kg/m^3, and mercury
// 13,500.
constexpr double least_viscosity = 5e-6, most_gas_viscosity = 2e-4, most_viscosity = 100;
constexpr double most_density = 2e4;

/// In Pa m: the mean free path times the pressure is 0.007 for air, and 0.02 for helium.
constexpr double least_free_path = 5e-4, most_free_path = 0.3;

void read_gas(const Section &section, const UnitNames &units, Questions &questions,
              FluidInput &fluid) {
  fluid.is_gas = section.is_set(free_path_key);
  if (!fluid.is_gas && section.is_set(gas_pressure_key))
    section.reject(free_path_key, "A Reference pressure belongs to a gas. Give its mean free path "
                                  "there: helium has 0.2 um at one bar, and air 0.067 um.");
  if (!fluid.is_gas)
    return;
  fluid.mean_free_path =
      read_length(section.origin(free_path_key), "the Mean free path", units.length, questions);
  if ((fluid.has_slip() || fluid.density > 0) && !section.is_set(gas_pressure_key))
    section.reject(gas_pressure_key, "Give the absolute pressure at which the gas has its Mean "
                                     "free path and its Density: one bar is 0.1 in mm and N.");
  fluid.reference_pressure = section.find(gas_pressure_key).value_or(0);
}

/// Handbooks give both in SI, and a leak shows no sign of a wrong unit.
void check_fluid_units(const Section &section, const FluidInput &fluid, const UnitNames &units,
                       Log &log) {
  const std::optional<SiUnits> si = units.in_si();
  if (!si)
    return;
  const double viscosity = fluid.viscosity * si->pascals();
  if (viscosity < least_viscosity ||
      viscosity > (fluid.is_gas ? most_gas_viscosity : most_viscosity))
    log.warn(fmt::format("{} is {:g}, which is {:.3g} Pa s. Check its unit: in this model's, water "
                         "has {:.3g}, and a gas about a fiftieth of that.",
                         section.origin(viscosity_key).subject(), fluid.viscosity, viscosity,
                         viscosity_of_water / si->pascals()));
  const double free_path =
      fluid.mean_free_path * si->metres * fluid.reference_pressure * si->pascals();
  if (fluid.has_slip() && (free_path < least_free_path || free_path > most_free_path))
    log.warn(fmt::format(
        "{} times the Reference pressure is {:.3g} Pa m, where air has 0.007 and helium "
        "0.02. Check the units of both: one bar is {:g} in this model's.",
        section.origin(free_path_key).subject(), free_path, one_bar / si->pascals()));
  const double density = fluid.density * si->kilograms() / std::pow(si->metres, 3);
  if (density > most_density)
    log.warn(fmt::format("{} is {:g}, which is {:.3g} kg/m^3. Check its unit.",
                         section.origin(fluid_density_key).subject(), fluid.density, density));
}

} // namespace

Schema fluid_schema() {
  Schema schema{"Fluid",
                "What leaks through the joints, between boundaries with a Fluid pressure."};
  schema.declare(viscosity_key, free_path_key, gas_pressure_key);
  schema.declare_incidental(fluid_density_key);
  return schema;
}

std::optional<FluidInput> read_fluid(const Section &root, const std::vector<Boundary> &boundaries,
                                     const UnitNames &units, Questions &questions, Log &log) {
  const Section &section = root.child("Fluid");
  const auto wet = std::ranges::find_if(
      boundaries, [](const Boundary &boundary) { return bool(boundary.fluid_pressure); });
  if (wet == boundaries.end()) {
    if (!section.changes().empty())
      log.warn("No boundary has a Fluid pressure, so the subsection Fluid is not used.");
    return std::nullopt;
  }
  if (!section.is_set(viscosity_key))
    questions.add({{section.heading},
                   viscosity_key.name,
                   "",
                   fmt::format("{} has a Fluid pressure, and the leak falls with the fluid's "
                               "viscosity. This is water's, as a stress times seconds; helium and "
                               "air have a fiftieth of it.",
                               wet->heading.title()),
                   "",
                   SiValue{viscosity_of_water, -2}});
  FluidInput fluid{.viscosity = section.find(viscosity_key).value_or(1),
                   .density = section.find(fluid_density_key).value_or(0)};
  read_gas(section, units, questions, fluid);
  if (section.is_set(viscosity_key))
    check_fluid_units(section, fluid, units, log);
  return fluid;
}

Vector3 LayDirection::operator()(const Vector3 &position) const {
  Vector3 direction{};
  for (std::size_t c = 0; c < components.size(); ++c)
    direction.at(c) = components[c]({position});
  return direction;
}

LayDirection read_lay_direction(const Origin &origin, const Constants &constants) {
  const std::map<std::string, std::string> axes = {{"x", "1,0,0"}, {"y", "0,1,0"}, {"z", "0,0,1"}};
  const std::string word = fold(origin.text);
  LayDirection lay{origin};
  if (word.empty() || word == "none")
    return lay;
  const std::vector<std::string> parts =
      split_outside_brackets(axes.contains(word) ? axes.at(word) : origin.text);
  const auto is_blank = [](const std::string &part) { return words(part).empty(); };
  if (parts.size() < 2 || parts.size() > 3 || std::ranges::any_of(parts, is_blank))
    origin.reject(
        "Give a vector, such as 1, 0, 0, or -y, x, 0 for a face that was turned about z.");
  for (const std::string &part : parts)
    lay.components.emplace_back(Origin{origin.place, origin.name, part}, constants, "xyz");
  return lay;
}

} // namespace asperity::driver
