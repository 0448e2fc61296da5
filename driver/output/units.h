#pragma once

#include "input/settings.h"

namespace asperity::driver {

/// Labels in the model's units.
struct Units {
  Units(const UnitNames &names, const Space &space)
      : is_plane(space.is_plane()), is_per_depth(is_plane && !space.has_thickness),
        is_ring(space.is_axisymmetric()) {
    if (!names.length.empty())
      length_unit = fold(names.length) == "um" ? "µm" : names.length;
    if (!names.force.empty())
      force_unit = names.force;
    if (!names.temperature.empty())
      temperature_unit = names.temperature == "C" ? "°C" : names.temperature;
    if (!names.power.empty()) {
      power_unit = names.power;
      energy_unit = names.power.substr(0, names.power.size() - 1) + "J";
    }
    stress_unit = force_unit + "/" + length_unit + "²";
    stiffness_unit = force_unit + "/" + length_unit + "³";
    spring_unit = is_per_depth ? stress_unit : force_unit + "/" + length_unit;
    if (is_per_depth)
      force_unit += " per " + length_unit + " of depth";
  }

  std::string length(const std::string &name) const { return label(name, length_unit); }
  std::string stress(const std::string &name) const { return label(name, stress_unit); }
  std::string force(const std::string &name) const { return label(name, force_unit); }

  std::string temperature(const std::string &name) const { return label(name, temperature_unit); }
  std::string power(const std::string &name) const { return label(name, power_unit); }
  std::string energy(const std::string &name) const { return label(name, energy_unit); }

  bool is_plane;
  bool is_per_depth; ///< its forces
  bool is_ring;
  std::string length_unit = "length";
  std::string force_unit = "force";
  std::string temperature_unit = "degrees", power_unit = "power", energy_unit = "power · s";
  std::string stress_unit, stiffness_unit, spring_unit;

private:
  /// A unit that the model does not name stands as its kind, which may be the label itself.
  static std::string label(const std::string &name, const std::string &unit) {
    return name == unit ? name : name + " (" + unit + ")";
  }
};

} // namespace asperity::driver
