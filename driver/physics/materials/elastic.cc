// Hooke's law: stress = lambda trace(strain) + 2 mu strain.
#include "physics/materials/material.h"

namespace asperity::driver {
namespace {

class Elastic : public Material {
public:
  explicit Elastic(const bem::Elasticity &elasticity) : moduli(isotropic_moduli(elasticity)) {}

  Response respond(const Mandel &strain, History /*history*/,
                   std::span<double> /*new_history*/) const override {
    return {moduli * strain, moduli};
  }

private:
  Moduli moduli;
};

} // namespace

Moduli isotropic_moduli(const bem::Elasticity &elasticity) {
  const auto [young, nu] = elasticity;
  const double lambda = young * nu / ((1 + nu) * (1 - 2 * nu));
  const double mu = young / (2 * (1 + nu));
  return lambda * unit_tensor * unit_tensor.transpose() + 2 * mu * Moduli::Identity();
}

SharedMaterial make_elastic(const bem::Elasticity &elasticity) {
  return std::make_shared<Elastic>(elasticity);
}

} // namespace asperity::driver
