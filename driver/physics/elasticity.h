#pragma once

#include "fem/term.h"
#include "physics/material.h"

namespace asperity::driver {

template <int dim> class Discretisation;

/// The stiffness of the bodies.
class Elasticity : public Term {
public:
  /// Twice the strain energy of each body under a displacement. Collective.
  virtual std::vector<double> work_by_body(const Vector &displacement) const = 0;
};

template <int dim>
std::shared_ptr<Elasticity> make_elasticity(const Discretisation<dim> &discretisation,
                                            const std::vector<Material> &materials);

} // namespace asperity::driver
