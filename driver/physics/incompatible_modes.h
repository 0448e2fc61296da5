#pragma once

#include "physics/material.h"

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

#include <Eigen/Core>

namespace asperity::driver {

/// A first-order quadrilateral or hexahedron with further strains of its own, which are condensed.
/// With them it bends without false shear, and deforms without a change of volume.
template <int dim> class IncompatibleModes {
public:
  static constexpr dealii::UpdateFlags needed = dealii::UpdateFlags(
      int(dealii::update_values) | int(dealii::update_gradients) | int(dealii::update_jacobians));

  /// Whether a cell of this element and material has them.
  static bool apply_to(const dealii::FiniteElement<dim> &element, const Material &material) {
    return material.has_incompatible_modes && element.degree == 1 &&
           element.reference_cell().is_hyper_cube();
  }

  /// The material must outlive the cell's use.
  void reinit(const dealii::FEValues<dim> &values, const Material &material, bool is_axisymmetric);

  void get_stiffness(dealii::FullMatrix<double> &cell_matrix) const;

  /// The inner forces of a cell that is held still, with these temperatures at its Gauss points.
  void get_thermal_forces(const std::vector<double> &temperatures,
                          dealii::Vector<double> &cell_forces) const;

  /// At the Gauss points. Without temperatures, the cell is at its reference temperature.
  std::vector<Symmetric> strains(const std::vector<double> &displacements,
                                 const std::vector<double> &temperatures) const;

private:
  static constexpr unsigned int points = 1 << dim;
  static constexpr unsigned int nodal = dim * points;
  static constexpr unsigned int inner = dim * dim + points - dim - 1;

  void add_modes(const dealii::FEValues<dim> &values);
  double stiffness(unsigned int i, unsigned int j) const;
  double thermal_force(unsigned int i, const std::vector<double> &temperatures) const;

  const Material *material = nullptr;
  std::array<double, points> weights{};
  /// Of each nodal unknown and then of each mode, at each point.
  std::array<std::array<Symmetric, points>, nodal + inner> unit_strains{};
  /// Times the weights, and with the shears twice, so that a plain product gives the work.
  std::array<std::array<Symmetric, points>, nodal + inner> unit_stresses{};
  // Cells are assembled on threads. FullMatrix would call OpenBLAS, whose serial build has no
  // locks.
  using Coupling = Eigen::Matrix<double, inner, nodal>;
  using Square = Eigen::Matrix<double, inner, inner>;
  Coupling coupling = Coupling::Zero(), following = Coupling::Zero();
  Square inner_compliance = Square::Zero();
};

} // namespace asperity::driver
