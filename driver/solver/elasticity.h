#pragma once

#include "solver/integration.h"

namespace asperity::driver {

/// Adds the bodies' stiffness.
void assemble_elasticity(const Model &model, LinearSystem &system);

/// The nodal forces that stand for the thermal strain at these temperatures.
Values thermal_forces(const Model &model, const Values &temperature);

/// xx, yy, zz, xy, yz, xz. In axisymmetry zz is the hoop component.
using Symmetric = std::array<double, 6>;

struct StressState {
  Symmetric strain{}, stress{};
};

/// `temperature` may be empty.
StressState stress_at(const Model &model, const Element &cell, const ElementValues::Point &point,
                      const Values &displacement, const Values &temperature);

} // namespace asperity::driver
