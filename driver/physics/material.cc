#include "physics/material.h"

namespace asperity::driver {

Material::Material(const Body &body, Idealisation idealisation)
    : reference_temperature(body.reference_temperature),
      has_incompatible_modes(body.has_incompatible_modes) {
  const auto [young, nu] = body.elasticity;
  const bool is_plane_stress = idealisation == Idealisation::plane_stress;
  const double compressibility = is_plane_stress ? 1 - nu : 1 - 2 * nu;
  lambda = young * nu / ((1 + nu) * compressibility);
  mu = young / (2 * (1 + nu));
  beta = young * body.expansion / compressibility;
  normal_stresses = is_plane_stress ? 2 : 3;
}

Symmetric Material::stress(const Symmetric &strain) const {
  Symmetric stress{};
  for (std::size_t k = 0; k < stress.size(); ++k)
    stress[k] = 2 * mu * strain[k];
  for (int k = 0; k < normal_stresses; ++k)
    stress[k] += lambda * (strain[0] + strain[1] + strain[2]);
  return stress;
}

std::vector<Material> materials_of(const std::vector<Body> &bodies, Idealisation idealisation) {
  std::vector<Material> materials;
  materials.reserve(bodies.size());
  for (const Body &body : bodies)
    materials.emplace_back(body, idealisation);
  return materials;
}

Symmetric strain_of(const Matrix3 &gradient) {
  const auto shear = [&](int i, int j) { return (gradient[i][j] + gradient[j][i]) / 2; };
  return {gradient[0][0], gradient[1][1], gradient[2][2], shear(0, 1), shear(1, 2), shear(0, 2)};
}

double contract(const Symmetric &stress, const Symmetric &strain) {
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k)
    sum += stress[k] * strain[k] + 2 * stress[3 + k] * strain[3 + k];
  return sum;
}

double von_mises(const Symmetric &stress) {
  double square = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double difference = stress[k] - stress[(k + 1) % 3];
    square += difference * difference / 2 + 3 * stress[3 + k] * stress[3 + k];
  }
  return std::sqrt(square);
}

} // namespace asperity::driver
