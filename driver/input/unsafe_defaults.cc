#include "input/unsafe_defaults.h"

#include "input/section.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr SiValue steel_modulus{210e9, -2}, steel_density{7850, -4}, steel_conductivity{50, -1},
    steel_electrical_conductivity{7e6, -1};
constexpr SiValue air_conductivity{0.026, -1}, tarnish_resistance{1e-12, 2};

/// Of steels and light alloys, within a factor of 3.
constexpr double hardness_in_moduli = 0.01;

/// Asks for one value of a subsection, unless it has it.
struct Asker {
  const Section &section;
  Questions &questions;

  void operator()(const std::string &name, const std::string &typical,
                  const std::string &advice) const {
    if (!section.has_value({name}))
      questions.add({{section.heading}, name, typical, advice});
  }

  void operator()(const std::string &name, const SiValue &typical,
                  const std::string &advice) const {
    if (!section.has_value({name}))
      questions.add({{section.heading}, name, "", advice, "", typical});
  }
};

/// A metal conducts between 1 and 1000 W/(m K), so its number shows the unit.
SiValue air_in_units_of(const std::vector<Body> &bodies) {
  constexpr double prefix_step = 1000;
  double greatest = 0;
  for (const Body &body : bodies)
    greatest = std::max(greatest, body.conductivity.heat);
  if (greatest == 0)
    return air_conductivity;
  return {air_conductivity.value *
          std::pow(prefix_step, std::floor(std::log(greatest) / std::log(prefix_step)))};
}

/// Empty if the joint's friction does not matter.
std::string cause_of_friction(const InterfaceInput &joint, const Case &input) {
  if (!input.laws.type(joint.law).takes_friction)
    return "";
  if (input.needs_mass_matrix())
    return "Without friction the joint carries no shear, and the frequencies are too low.";
  if (!input.bolts.empty())
    return "A bolted joint carries its shear by friction.";
  return joint.roughness.empty() ? "" : "Rough faces carry shear by friction.";
}

} // namespace

void ask_about_bodies(const Section &root, Case &input) {
  for (const Body &body : input.bodies) {
    const Asker ask{root.child(body.heading.title()), input.questions};
    if (input.loading.solves_mechanics()) {
      ask("Young modulus", steel_modulus,
          "The line has steel's, in N/<length>^2. Aluminium has a third of that.");
      ask("Poisson ratio", "0.3", "Steel has 0.3, and aluminium 0.33.");
    }
    if (input.conducts.heat)
      ask("Thermal conductivity", steel_conductivity,
          "The model conducts heat, as in any stage with a Duration and no Inertia. The line has "
          "steel's, in W/(<length> K).");
    if (input.conducts.current)
      ask("Electrical conductivity", steel_electrical_conductivity,
          "A boundary asks for current. The line has steel's, in S/<length>. For an insulator, "
          "give a millionth of a millionth of that.");
    if (input.needs_mass() || input.stores_heat())
      ask("Density", steel_density,
          "Gravity, spin, inertia, modes and heat in time need the mass. The line has steel's, in "
          "units that fit N, <length> and s.");
    if (body.expands() && !body.states_reference_temperature)
      input.questions.add(reference_temperature_question(body, "The body expands from it."));
    if (body.tables.changes_material() && !body.states_reference_temperature)
      input.questions.add(reference_temperature_question(body, "The body's tables start from it."));
    if (std::ranges::any_of(input.bodies, &Body::states_thickness))
      ask("Thickness", "1", "Another body has one, so forces are totals.");
  }
}

void ask_about_joints(const Section &root, Case &input) {
  for (const InterfaceInput &joint : input.interfaces) {
    const Asker ask{root.child(joint.heading.title()), input.questions};
    if (const std::string cause = cause_of_friction(joint, input); !cause.empty())
      ask("Friction coefficient", "0.2",
          cause + " Steel on steel has 0.1 to 0.2 when oiled, and 0.3 to 0.8 when dry. 0 is none.");
    if (!input.laws.type(joint.law).needs_surface)
      continue;
    if (input.conducts.heat && !joint.known_conductance.heat)
      ask("Gas conductivity", air_in_units_of(input.bodies),
          "The gas in the gap can carry more heat than the contacts do. Air has 0.026 W/(m K); "
          "give it in the unit of the bodies' conductivity. 0 is a vacuum.");
    if (input.conducts.current && !joint.known_conductance.current)
      ask("Film resistance", tarnish_resistance,
          "A film on the contacts can resist more than their constriction does. A thin tarnish has "
          "about 1e-12 Ohm m^2, and an oxide far more; give it in the model's units. 0 is bare "
          "metal.");
  }
}

Question hardness_question(const Body &body, const InterfaceInput &joint) {
  const SiValue modulus =
      body.states_modulus ? SiValue{body.elasticity.young_modulus} : steel_modulus;
  return {
      {body.heading},
      "Hardness",
      "",
      fmt::format("It caps the pressure on the summits of {}. Give it in the unit of the modulus: "
                  "three times the yield stress, or 9.81 MPa times the Vickers number. none keeps "
                  "the summits elastic, as rubber's are.",
                  joint.heading.title()),
      "",
      SiValue{hardness_in_moduli * modulus.value, modulus.length_power}};
}

Question reference_temperature_question(const Body &body, const std::string &cause) {
  return {{body.heading},
          "Reference temperature",
          "20",
          cause + " Give the temperature at assembly, on the scale of the boundaries: 20 in C, or "
                  "293 in K."};
}

} // namespace asperity::driver
