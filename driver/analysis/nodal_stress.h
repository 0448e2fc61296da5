#pragma once

#include "fem/discretisation.h"
#include "physics/incompatible_modes.h"

namespace asperity::driver {

/// The stress at the nodes of cells with incompatible modes, which the displacement alone does not
/// give. It is extrapolated from the Gauss points, since only there is the volume kept.
template <int dim> class EnhancedStress {
public:
  /// The arguments must outlive this object. Collective.
  EnhancedStress(const Discretisation<dim> &discretisation, const std::vector<Material> &materials,
                 const Vector &displacement, const Vector *temperature)
      : discretisation(discretisation), materials(materials),
        displacement(discretisation.displacement.with_ghosts(displacement)),
        any_values(discretisation.make_values(IncompatibleModes<dim>::needed)) {
    if (temperature != nullptr)
      this->temperature = discretisation.scalar.with_ghosts(*temperature);
  }

  /// By the element's support points; empty for a cell without such modes.
  std::vector<Symmetric> in_cell(int index) {
    const typename Discretisation<dim>::Cell cell(&discretisation.mesh.triangulation, 0, index,
                                                  &discretisation.scalar_dofs);
    const Material &material = materials[cell->material_id()];
    if (!modes.apply_to(cell->get_fe(), material))
      return {};
    any_values.reinit(cell);
    const dealii::FEValues<dim> &values = any_values.get_present_fe_values();
    modes.reinit(values, material, discretisation.is_axisymmetric);

    typename Discretisation<dim>::Unknowns unknowns;
    discretisation.get_unknowns(cell, discretisation.displacement, unknowns);
    std::vector<double> nodal(unknowns.size());
    displacement.extract_subvector_to(unknowns, nodal);
    std::vector<double> temperatures(values.n_quadrature_points, material.reference_temperature);
    if (temperature)
      values.get_function_values(*temperature, temperatures);

    const std::vector<Symmetric> strains = modes.strains(nodal, temperatures);
    std::vector<Symmetric> at_nodes(values.dofs_per_cell);
    for (const unsigned int q : values.quadrature_point_indices()) {
      Symmetric stress = material.stress(strains[q]);
      for (int c = 0; c < material.normal_stresses; ++c)
        stress[c] -= material.thermal_stress(temperatures[q]);
      for (const unsigned int a : values.dof_indices()) {
        const double weight =
            extrapolation(values.get_quadrature().point(q), cell->get_fe().unit_support_point(a));
        for (std::size_t c = 0; c < stress.size(); ++c)
          at_nodes[a][c] += weight * stress[c];
      }
    }
    return at_nodes;
  }

private:
  /// The multilinear function of one of the two Gauss points along each axis, at a node.
  static double extrapolation(const dealii::Point<dim> &gauss, const dealii::Point<dim> &node) {
    double weight = 1;
    for (int axis = 0; axis < dim; ++axis) {
      const double other = 1 - gauss[axis];
      weight *= (node[axis] - other) / (gauss[axis] - other);
    }
    return weight;
  }

  const Discretisation<dim> &discretisation;
  const std::vector<Material> &materials;
  Vector displacement;
  std::optional<Vector> temperature;
  dealii::hp::FEValues<dim> any_values;
  IncompatibleModes<dim> modes;
};

} // namespace asperity::driver
