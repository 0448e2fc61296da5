#pragma once

#include "translate/history.h"

namespace asperity::driver::translate {

/// A weight or a centrifugal force on a set of elements.
struct MassLoad {
  Entities elements;
  bool is_spin = false;
  Vector3 direction{}, centre{}; ///< the second of a spin's axis
  Settings settings;             ///< the acceleration, or the square of the angular velocity
};

/// The supports and loads of a deck, as they act in the stages that its steps become.
struct Conditions {
  static constexpr int components = 6; ///< three of them rotations

  std::array<History, components> displacement, force;
  History temperature, nodal_heat;
  History pressure, surface_heat, film, sink, emissivity, background;
  History body_heat;
  std::array<History, 3> body_force;
  std::vector<MassLoad> mass_loads;

  std::map<Label, Vector3> initial_velocities; ///< empty unless a step is dynamic
  std::map<Label, double> initial_temperatures;
  double initial_temperature(Label node) const {
    return initial_temperatures.contains(node) ? initial_temperatures.at(node) : 0;
  }
};

/// Throws InputError.
Conditions read_conditions(const std::vector<Step> &steps, Curves &curves, Context &context);

} // namespace asperity::driver::translate
