// Enhanced assumed strains (Simo and Rifai, 1990). The modes are the gradients of Wilson's bubbles
// 1 - s^2, taken with the Jacobian of the cell's middle as Taylor did, and a dilatation for each
// product of two or three reference coordinates. So one condition on the volume is left in a cell.
// Each mode has the mean 0, which passes the patch test on any cell, and on a ring too.
#include "physics/incompatible_modes.h"

#include "mesh/distributed_mesh.h"
#include "physics/shape_strain.h"

#include <bit>

#include <Eigen/LU>

namespace asperity::driver {
namespace {

Symmetric strain_along(unsigned int direction, const Vector3 &gradient, double hoop) {
  Matrix3 whole{};
  whole[direction] = gradient;
  whole[2][2] += direction == 0 ? hoop : 0;
  return strain_of(whole);
}

void add_strain(Symmetric &sum, double factor, const Symmetric &strain) {
  for (std::size_t c = 0; c < sum.size(); ++c)
    sum[c] += factor * strain[c];
}

} // namespace

template <int dim> void IncompatibleModes<dim>::add_modes(const dealii::FEValues<dim> &values) {
  dealii::Tensor<2, dim> middle;
  for (unsigned int q = 0; q < points; ++q)
    middle += dealii::Tensor<2, dim>(values.jacobian(q)) / double(points);
  const dealii::Tensor<2, dim> inverse = invert(middle);

  for (unsigned int q = 0; q < points; ++q) {
    const Vector3 place = to_vector(values.get_quadrature().point(q)) - Vector3{0.5, 0.5, 0.5};
    const double scale = determinant(middle) / values.jacobian(q).determinant();
    unsigned int mode = nodal;
    for (unsigned int axis = 0; axis < dim; ++axis)
      for (unsigned int direction = 0; direction < dim; ++direction) {
        const Vector3 gradient = scale * place[axis] * normalised(to_vector(inverse[axis]));
        unit_strains[mode][q] = strain_along(direction, gradient, 0);
        ++mode;
      }
    for (unsigned int axes = 0; axes < points; ++axes) { // a bit for each
      if (std::popcount(axes) < 2)
        continue;
      double product = scale;
      for (unsigned int axis = 0; axis < dim; ++axis)
        product *= (axes >> axis & 1U) != 0 ? place[axis] : 1;
      unit_strains[mode][q] = {};
      std::fill_n(unit_strains[mode][q].begin(), dim, product);
      ++mode;
    }
  }

  const double volume = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (unsigned int mode = nodal; mode < nodal + inner; ++mode) {
    Symmetric mean{};
    for (unsigned int q = 0; q < points; ++q)
      add_strain(mean, weights[q] / volume, unit_strains[mode][q]);
    for (Symmetric &strain : unit_strains[mode])
      add_strain(strain, -1, mean);
  }
}

template <int dim>
void IncompatibleModes<dim>::reinit(const dealii::FEValues<dim> &values, const Material &given,
                                    bool is_axisymmetric) {
  material = &given;
  std::vector<ShapeStrain<dim>> shapes;
  for (unsigned int q = 0; q < points; ++q) {
    const double ring = is_axisymmetric ? 2 * std::numbers::pi * values.quadrature_point(q)[0] : 1;
    weights[q] = values.JxW(q) * ring;
    get_shape_strains(values, q, is_axisymmetric, shapes);
    for (unsigned int i = 0; i < nodal; ++i)
      unit_strains[i][q] =
          strain_along(i % dim, to_vector(shapes[i / dim].gradient), shapes[i / dim].hoop);
  }
  add_modes(values);
  for (unsigned int i = 0; i < nodal + inner; ++i)
    for (unsigned int q = 0; q < points; ++q) {
      const Symmetric stress = material->stress(unit_strains[i][q]);
      for (std::size_t c = 0; c < stress.size(); ++c)
        unit_stresses[i][q][c] = (c < 3 ? 1 : 2) * weights[q] * stress[c];
    }

  Square inner_stiffness;
  for (unsigned int m = 0; m < inner; ++m) {
    for (unsigned int i = 0; i < nodal; ++i)
      coupling(m, i) = stiffness(nodal + m, i);
    for (unsigned int n = 0; n < inner; ++n)
      inner_stiffness(m, n) = stiffness(nodal + m, nodal + n);
  }
  inner_compliance = inner_stiffness.inverse();
  following = -inner_compliance * coupling; // the modes' amounts for each nodal displacement
}

template <int dim> double IncompatibleModes<dim>::stiffness(unsigned int i, unsigned int j) const {
  Symmetric sums{};
  for (unsigned int q = 0; q < points; ++q)
    for (std::size_t c = 0; c < sums.size(); ++c)
      sums[c] += unit_stresses[i][q][c] * unit_strains[j][q][c];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

template <int dim>
void IncompatibleModes<dim>::get_stiffness(dealii::FullMatrix<double> &cell_matrix) const {
  for (unsigned int i = 0; i < nodal; ++i)
    for (unsigned int j = 0; j <= i; ++j) {
      cell_matrix(i, j) = stiffness(i, j) + coupling.col(i).dot(following.col(j));
      cell_matrix(j, i) = cell_matrix(i, j);
    }
}

template <int dim>
double IncompatibleModes<dim>::thermal_force(unsigned int i,
                                             const std::vector<double> &temperatures) const {
  double force = 0;
  for (unsigned int q = 0; q < temperatures.size(); ++q) {
    const Symmetric &strain = unit_strains[i][q];
    force -= weights[q] * material->thermal_stress(temperatures[q]) *
             (strain[0] + strain[1] + strain[2]);
  }
  return force;
}

template <int dim>
void IncompatibleModes<dim>::get_thermal_forces(const std::vector<double> &temperatures,
                                                dealii::Vector<double> &cell_forces) const {
  Eigen::Matrix<double, inner, 1> on_modes;
  for (unsigned int m = 0; m < inner; ++m)
    on_modes[m] = thermal_force(nodal + m, temperatures);
  for (unsigned int i = 0; i < nodal; ++i)
    cell_forces[i] = thermal_force(i, temperatures) + following.col(i).dot(on_modes);
}

template <int dim>
std::vector<Symmetric>
IncompatibleModes<dim>::strains(const std::vector<double> &displacements,
                                const std::vector<double> &temperatures) const {
  std::vector<double> amounts = displacements;
  amounts.resize(nodal + inner);
  for (unsigned int m = 0; m < inner; ++m) {
    const double force = thermal_force(nodal + m, temperatures);
    for (unsigned int n = 0; n < inner; ++n)
      amounts[nodal + n] -= inner_compliance(n, m) * force;
    for (unsigned int i = 0; i < nodal; ++i)
      amounts[nodal + m] += following(m, i) * displacements[i];
  }

  std::vector<Symmetric> found(points);
  for (unsigned int i = 0; i < amounts.size(); ++i)
    for (unsigned int q = 0; q < points; ++q)
      add_strain(found[q], amounts[i], unit_strains[i][q]);
  return found;
}

template class IncompatibleModes<2>;
template class IncompatibleModes<3>;

} // namespace asperity::driver
