#pragma once

#include "fem/discretisation.h"

namespace asperity::driver {

/// What the strain takes from one node's shape function N at a Gauss point.
template <int dim> struct ShapeStrain {
  dealii::Tensor<1, dim> gradient;
  double hoop = 0; ///< N / r in axisymmetry: the hoop strain of a unit radial displacement

  /// The trace of the strain of a unit displacement in each direction.
  dealii::Tensor<1, dim> divergence() const {
    dealii::Tensor<1, dim> trace = gradient;
    trace[0] += hoop;
    return trace;
  }
};

template <int dim>
void get_shape_strains(const dealii::FEValues<dim> &values, unsigned int q, bool is_axisymmetric,
                       std::vector<ShapeStrain<dim>> &strains) {
  strains.resize(values.dofs_per_cell);
  const double radius = values.quadrature_point(q)[0];
  for (const unsigned int a : values.dof_indices())
    strains[a] = {values.shape_grad(a, q), is_axisymmetric ? values.shape_value(a, q) / radius : 0};
}

} // namespace asperity::driver
