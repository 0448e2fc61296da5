#include "input/unit_names.h"

#include "input/section.h"

#include <asperity/bem/scan.h>
#include <asperity/plugin/typed_length.h>

namespace asperity::driver {
namespace {

const TextKey length_unit_key{
    {"Length unit", "",
     "Of the mesh: m, mm, um, nm or in. Required if a file or a value states a unit."}};
const TextKey force_unit_key{
    {"Force unit", "",
     "Such as N. It labels the report, and converts a tabulated law. Required "
     "where friction makes heat."}};
const TextKey temperature_unit_key{
    {"Temperature unit", "", "C or K. Required for radiation and a contact spot's temperature."}};
const TextKey power_unit_key{
    {"Power unit", "",
     "Of heat flows and the thermal conductivities: W, mW, uW or kW. Required "
     "where current or friction makes heat, and for radiation."}};
const NumberKey absolute_zero_key{
    {"Absolute zero", "", "On a scale that is neither C nor K, in place of the Temperature unit."}};
const NumberKey stefan_boltzmann_key{
    {"Stefan Boltzmann constant", "", "In the model's units. Default: from the named ones."},
    Range::positive};

constexpr double zero_celsius = 273.15;             // K
constexpr double stefan_boltzmann_si = 5.670374e-8; // W/(m^2 K^4)

// Letter case counts in these, since it tells milli from mega.
const std::map<std::string, double> watts = {{"W", 1},     {"w", 1},          {"mW", 1e-3},
                                             {"uW", 1e-6}, {"\u00B5W", 1e-6}, {"kW", 1e3}};
const std::map<std::string, double> newtons = {
    {"N", 1},     {"n", 1},     {"kN", 1e3},       {"MN", 1e6},
    {"mN", 1e-3}, {"uN", 1e-6}, {"\u00B5N", 1e-6}, {"lbf", 4.4482216152605}};

void read_temperature_scale(const Section &root, UnitNames &units) {
  const std::map<std::string, std::string> spellings = {
      {"c", "C"}, {"\u00B0c", "C"}, {"celsius", "C"}, {"k", "K"}, {"kelvin", "K"}};
  units.absolute_zero = root.find(absolute_zero_key);
  const std::string typed = fold(root.get(temperature_unit_key));
  if (typed.empty())
    return;
  if (!spellings.contains(typed))
    root.reject(temperature_unit_key, "Use C or K.");
  units.temperature = spellings.at(typed);
  const double zero = units.temperature == "C" ? -zero_celsius : 0;
  if (std::abs(units.absolute_zero.value_or(zero) - zero) > 1)
    root.reject(temperature_unit_key,
                fmt::format("Its absolute zero is {:g}, but Absolute zero is {:g}. Keep one of the "
                            "two.",
                            zero, *units.absolute_zero));
  units.absolute_zero = units.absolute_zero.value_or(zero);
}

} // namespace

double UnitNames::power_of_a_watt() const { return power.empty() ? 1 : 1 / watts.at(power); }

std::optional<SiUnits> UnitNames::in_si() const {
  if (length.empty() || !newtons.contains(force))
    return std::nullopt;
  return SiUnits{*bem::metres(length), newtons.at(force)};
}

std::optional<double> UnitNames::power_of_work() const {
  const std::optional<SiUnits> si = in_si();
  if (power.empty() || !si)
    return std::nullopt;
  return si->newtons * si->metres * power_of_a_watt();
}

void declare_units(Schema &top_level) {
  top_level.declare(length_unit_key);
  top_level.declare_incidental(force_unit_key);
  top_level.declare(temperature_unit_key, power_unit_key, absolute_zero_key, stefan_boltzmann_key);
}

UnitNames read_units(const Section &root) {
  UnitNames units{.length = root.find(length_unit_key).value_or(""),
                  .force = root.get(force_unit_key),
                  .power = root.get(power_unit_key)};
  if (!units.length.empty() && !bem::metres(units.length))
    root.reject(length_unit_key, "Use m, mm, um, nm or in.");
  if (!units.power.empty() && !watts.contains(units.power))
    root.reject(power_unit_key, "Use W, mW, uW or kW.");
  read_temperature_scale(root, units);
  units.stefan_boltzmann = root.find(stefan_boltzmann_key);
  if (!units.stefan_boltzmann && !units.length.empty() && !units.power.empty())
    units.stefan_boltzmann =
        stefan_boltzmann_si * units.power_of_a_watt() * std::pow(*bem::metres(units.length), 2);
  return units;
}

double read_length(const Origin &origin, const std::string &name, const std::string &length_unit,
                   Questions &questions) {
  const std::optional<TypedLength> length = TypedLength::parse(origin.text);
  if (!length)
    origin.reject("Give a length of 0 or more, such as 5 um.");
  if (length->needs_model_unit() && length_unit.empty())
    questions.need_length_unit(fmt::format("{} is {}", name, origin.text));
  return length->in(length_unit);
}

} // namespace asperity::driver
