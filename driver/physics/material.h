// Linear isotropic thermoelasticity: stress = lambda trace(strain) + 2 mu strain - beta (T - T0).
#pragma once

#include "input/body.h"
#include "input/settings.h"

namespace asperity::driver {

/// xx, yy, zz, xy, yz, xz. In axisymmetry zz is the hoop component.
using Symmetric = std::array<double, 6>;

struct Material {
  Material(const Body &body, Idealisation idealisation);

  /// Without the thermal part.
  Symmetric stress(const Symmetric &strain) const;

  /// What a temperature takes off each normal stress that the model carries.
  double thermal_stress(double temperature) const {
    return beta * (temperature - reference_temperature);
  }

  double lambda = 0, mu = 0, beta = 0;
  double reference_temperature = 0;
  int normal_stresses = 3; ///< 2 in plane stress
  bool has_incompatible_modes = false;
};

std::vector<Material> materials_of(const std::vector<Body> &bodies, Idealisation idealisation);

/// From gradient[i][j] = d u_i / d x_j.
Symmetric strain_of(const Matrix3 &gradient);

/// stress : strain, which is twice the energy per volume.
double contract(const Symmetric &stress, const Symmetric &strain);

double von_mises(const Symmetric &stress);

} // namespace asperity::driver
