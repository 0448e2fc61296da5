#pragma once

#include "analysis/conductor.h"
#include "analysis/mechanics.h"

namespace asperity::driver {

/// Solves contact and heat in turn until they agree: the contact sets the conductance, and the
/// temperature the expansion. Appends the mechanics' residuals. Throws ConvergenceError.
void solve_with_expansion(Mechanics &mechanics, Conductor &heat, ThermalStrain &thermal_strain,
                          double tolerance, std::vector<double> &residuals);

} // namespace asperity::driver
