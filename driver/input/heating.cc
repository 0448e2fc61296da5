#include "input/heating.h"

#include "input/section.h"
#include "input/unsafe_defaults.h"

#include <asperity/bem/scan.h>

namespace asperity::driver {
namespace {

constexpr double steel_specific_heat = 460; // J/(kg K)

/// Density times specific heat of the solids, in J/(m^3 K), is a few millions. Foams and fibre mats
/// reach the first of these.
constexpr double least_heat_per_volume = 1e4, usual_heat_per_volume = 3.6e6,
                 most_heat_per_volume = 1e8;

/// In m^2/s: plastics have 1e-7, and diamond 1e-3.
constexpr double least_diffusivity = 2e-8, most_diffusivity = 2e-3;

/// A formula in T may have no value at 0, and nothing radiates at 0 K.
double guess_temperature(const Case &input) {
  const auto varies = [](const Body &body) {
    return body.heat.conductivity.heat.varies() || body.heat.conductivity.current.varies();
  };
  if (!input.radiates() && std::ranges::none_of(input.bodies, varies))
    return 0;
  for (const Boundary &boundary : input.boundaries)
    for (const Schedule *level :
         {&boundary.level.heat, &boundary.ambient_temperature, &boundary.radiation_temperature})
      if (const double value = level->first_value().value_or(NAN); std::isfinite(value))
        return value;
  return 0;
}

void start_body(Body &body, double guess) try {
  body.starting_temperature = body.heat.initial_temperature.value_or(
      body.states_reference_temperature ? body.reference_temperature : guess);
  for (const Flow flow : all_flows)
    body.conductivity[flow] = body.heat.conductivity[flow](body.starting_temperature);
} catch (const ConvergenceError &error) {
  fail("{} It starts from its Initial temperature, or else its Reference temperature.",
       error.what());
}

void refuse_unsolved_heat(const Case &input) {
  std::vector<const Schedule *> loads;
  for (const Boundary &boundary : input.boundaries) {
    const auto own = boundary.heat_loads();
    loads.insert(loads.end(), own.begin(), own.end());
    loads.push_back(&boundary.current);
  }
  for (const Body &body : input.bodies)
    loads.push_back(&body.heat.source);
  for (const Schedule *load : loads)
    if (*load)
      load->origin().reject("No stage solves for heat or current, so it would do nothing. Set "
                            "Solve = all in a stage.");
}

void ask_for_power_unit(const std::string &cause, Case &input) {
  if (input.units.power.empty())
    input.questions.add({{},
                         "Power unit",
                         "W",
                         cause +
                             " Give the unit of power in the Thermal conductivity: W where "
                             "copper has 390 in m or 0.39 in mm, and mW where it has 390 in mm."});
}

void ask_about_radiation(Case &input) {
  if (!input.units.absolute_zero)
    input.questions.add({{},
                         "Temperature unit",
                         "C",
                         "Radiation goes with the fourth power of the absolute temperature. Give "
                         "the scale of the model's temperatures: C or K."});
  if (input.units.stefan_boltzmann)
    return;
  ask_for_power_unit("Radiation has its constant in W/m^2.", input);
  if (input.units.length.empty())
    input.questions.need_length_unit("radiation has its constant in W/m^2");
}

void ask_about_friction(const Section &root, Case &input) {
  ask_for_power_unit("Friction makes heat in a stage with a Duration.", input);
  if (input.units.length.empty())
    input.questions.need_length_unit("friction makes heat");
  if (input.units.force.empty())
    input.questions.add({{},
                         "Force unit",
                         "N",
                         "Friction makes heat in a stage with a Duration. Give the unit of the "
                         "forces, such as N or kN."});
  else if (input.questions.empty() && !input.units.power_of_work())
    root.reject({"Force unit"}, "Friction's heat needs one of N, kN, MN, mN, uN or lbf.");
}

/// The same numbers may be meant in t or kg, and in J or mJ.
void check_heat_per_volume(const Section &section, const Body &body, const UnitNames &units,
                           Log &log) {
  if (body.density == 0)
    section.reject({"Density"}, "A body that stores heat needs one above 0.");
  if (units.length.empty() || !section.has_value({"Density"}))
    return;
  const double metres = *bem::metres(units.length);
  const double per_volume = body.density * body.heat.specific_heat(body.starting_temperature);
  if (units.power.empty()) {
    const double diffusivity = body.conductivity.heat / per_volume * metres * metres;
    if (body.conductivity.heat > 0 &&
        (diffusivity < least_diffusivity || diffusivity > most_diffusivity))
      log.warn(fmt::format(
          "{}: Thermal conductivity over Density and Specific heat is {:.3g} m^2/s, "
          "where steel has 1.4e-5 and copper 1.1e-4. Give all three in one set of units.",
          body.heading.subject(), diffusivity));
    return;
  }
  const double to_si = 1 / (units.power_of_a_watt() * std::pow(metres, 3));
  const double found = per_volume * to_si;
  if (found < least_heat_per_volume || found > most_heat_per_volume)
    log.warn(fmt::format(
        "{}: Density times Specific heat is {:.3g} J/(m^3 K), where steel has {:.2g}. In "
        "{} and {}, that product should be about {:.2g}.",
        body.heading.subject(), found, usual_heat_per_volume, units.power, units.length,
        usual_heat_per_volume / to_si));
}

/// Each slip would make the model far too cool.
void check_conduction_units(const Case &input, Log &log) {
  constexpr double silver = 6.3e7, diamond = 2500,
                   boiling_water = 3e5; // S/m, W/(m K) and W/(m^2 K)
  constexpr double margin = 4;
  const UnitNames &units = input.units;
  if (units.length.empty() || units.power.empty())
    return;
  const double metres = *bem::metres(units.length);
  const auto check = [&](const Heading &heading, const char *name, double in_si, double most,
                         const char *unit) {
    if (in_si > margin * most)
      log.warn(fmt::format("{}: its {} is {:.3g} {}, and none is known above {:.2g}. Give it in "
                           "the model's units, {} and {}.",
                           heading.subject(), name, in_si, unit, most, units.length, units.power));
  };
  for (const Body &body : input.bodies) {
    check(body.heading, "Electrical conductivity", body.conductivity.current / metres, silver,
          "S/m");
    check(body.heading, "Thermal conductivity",
          body.conductivity.heat / (metres * units.power_of_a_watt()), diamond, "W/(m K)");
  }
  for (const Boundary &boundary : input.boundaries)
    check(boundary.heading, "Convection coefficient",
          boundary.convection.first_value().value_or(0) /
              (metres * metres * units.power_of_a_watt()),
          boiling_water, "W/(m^2 K)");
}

void ask_about_storage(const Section &section, const Body &body, Case &input, Log &log) {
  const std::vector<Stage> &stages = input.loading.stages;
  const Stage &timed = *std::ranges::find_if(stages, &Stage::conducts_in_time);
  const std::string cause =
      fmt::format("{} has a Duration, so heat is followed in time.", timed.heading.title());
  if (section.has_value({"Specific heat"})) {
    check_heat_per_volume(section, body, input.units, log);
  } else {
    // The unit of mass that fits N and s is a kilogram over the unit of length in metres.
    const SiValue typical{steel_specific_heat * input.units.power_of_a_watt(), 1};
    input.questions.add({{body.heading},
                         "Specific heat",
                         "",
                         cause +
                             " The line has steel's, for a Density that fits N, <length> and s. "
                             "Copper has 0.84 times that, and aluminium twice.",
                         "",
                         typical});
  }
  const auto finds_a_steady_start = [&](const Stage &stage) {
    return stage.solves_conduction && input.sinks_heat_in(&stage - stages.data());
  };
  if (!body.heat.initial_temperature && !body.states_reference_temperature &&
      std::none_of(stages.data(), &timed, finds_a_steady_start))
    input.questions.add({{body.heading},
                         "Initial temperature",
                         "20",
                         cause + " Give it on the scale of the boundaries: 20 in C, or 293 in K."});
}

} // namespace

void set_up_flows(Case &input, Log &log) {
  for (const Flow flow : all_flows)
    input.has_level[flow] = std::ranges::any_of(
        input.boundaries, [&](const Boundary &boundary) { return boundary.drives(flow); });
  const auto has_source = [](const Body &body) { return bool(body.heat.source); };
  const auto is_timed_for_heat = [](const Stage &stage) {
    return stage.conducts_in_time() && !stage.has_inertia;
  };
  if (std::ranges::any_of(input.loading.stages, is_timed_for_heat) ||
      std::ranges::any_of(input.bodies, has_source))
    input.has_level.heat = true;
  if (input.loading.solves_conduction())
    input.conducts = input.has_level;
  else
    refuse_unsolved_heat(input);

  const double guess = guess_temperature(input);
  for (Body &body : input.bodies) {
    const bool lacks_temperature = !input.has_level.heat && !body.states_reference_temperature &&
                                   !body.heat.initial_temperature;
    if (lacks_temperature && input.conducts.current && body.heat.conductivity.current.varies())
      input.questions.add(reference_temperature_question(
          body, "No heat is solved, so the Electrical conductivity is taken at it."));
    else if (input.has_level.heat || input.has_level.current)
      start_body(body, guess);
    if (!input.has_level.heat && body.expands()) {
      log.warn("No boundary has a thermal condition, so Thermal expansion is not used.");
      body.tables.expansion = {};
    }
  }
}

void ask_about_heat(const Section &root, Case &input, Log &log) {
  if (input.has_joule_heat())
    ask_for_power_unit("The current makes heat, in volts times amperes.", input);
  check_conduction_units(input, log);
  if (input.radiates())
    ask_about_radiation(input);
  if (input.has_friction_heat())
    ask_about_friction(root, input);
  if (input.has_joule_heat() && !input.interfaces.empty() && !input.units.absolute_zero)
    log.warn("Without a Temperature unit, the contact spots get no temperature. Set it to C or K.");
  for (const Body &body : input.bodies)
    if (input.stores_heat())
      ask_about_storage(root.child(body.heading.title()), body, input, log);
}

} // namespace asperity::driver
