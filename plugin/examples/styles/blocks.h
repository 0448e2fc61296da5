// What the three hosts share: the blocks of prm/two_blocks.prm, clamped at the bottom and pushed
// down at the top's right edge. Units: um and N.
#pragma once

#include <asperity/plugin/interface_element.h>
#include <asperity/plugin/law_registry.h>

#include <deal.II/base/function.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <iomanip>
#include <iostream>

namespace blocks {

using namespace dealii;
inline constexpr int dim = 2;
inline constexpr double side = 10000, push = 40;
inline constexpr double lambda = 0.3 / (1.3 * 0.4), mu = 1 / 2.6;
inline constexpr asperity::bem::Elasticity material{.young_modulus = 1, .poisson_ratio = 0.3};
inline constexpr types::boundary_id bottom = 1, lower_face = 2, upper_face = 3, top = 4;
inline constexpr int most_iterations = 30;
inline constexpr double tolerance = 1e-11;

/// The material ids are 0 and 1. A third block, with the id 2, may lie beside the lower one.
inline void make_mesh(Triangulation<dim> &triangulation, bool has_neighbour = false) {
  std::array<Triangulation<dim>, 3> parts;
  const unsigned int columns = has_neighbour ? 2 : 1;
  GridGenerator::subdivided_hyper_rectangle(parts[0], {columns, 1}, {0, -side},
                                            {columns * side, 0});
  GridGenerator::hyper_rectangle(parts[1], {0, 0}, {side, side});
  // A tolerance of 0 keeps the two faces' vertices apart.
  GridGenerator::merge_triangulations(parts[0], parts[1], parts[2], 0);
  for (const auto &cell : parts[2].active_cell_iterators()) {
    const bool is_lower = cell->center()[1] < 0;
    cell->set_material_id(is_lower ? 0 : 1);
    if (cell->center()[0] > side)
      cell->set_material_id(2);
    cell->face(2)->set_boundary_id(is_lower ? bottom : upper_face);
    cell->face(3)->set_boundary_id(is_lower ? lower_face : top);
  }
  triangulation.copy_triangulation(parts[2]);
  triangulation.refine_global(3);
}

inline std::shared_ptr<const asperity::ContactLaw> scan_law() {
  return asperity::make_law(generate(asperity::bem::MidpointSettings{.resolution = 7}), material,
                            material);
}

/// The supports, for this share of the load. Components beyond the displacement are 0 at the bottom
/// and `share` at the top.
inline void make_constraints(const DoFHandler<dim> &dof_handler, double share,
                             AffineConstraints<double> &constraints) {
  std::vector<std::function<double(const Point<dim> &)>> components(
      dof_handler.get_fe_collection().n_components(),
      [=](const Point<dim> &x) { return x[1] > 0 ? share : 0; });
  components[0] = [](const Point<dim> &) { return 0; };
  components[1] = [=](const Point<dim> &x) { return x[1] > 0 ? -share * push * x[0] / side : 0; };
  constraints.clear();
  for (const types::boundary_id id : {bottom, top})
    VectorTools::interpolate_boundary_values(
        dof_handler, id, FunctionFromFunctionObjects<dim>(components), constraints);
  constraints.close();
}

inline FullMatrix<double> cell_stiffness(const FEValues<dim> &values) {
  const auto &u = values[FEValuesExtractors::Vector(0)];
  FullMatrix<double> matrix(values.dofs_per_cell, values.dofs_per_cell);
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      for (const unsigned int j : values.dof_indices())
        matrix(i, j) += (lambda * u.divergence(i, q) * u.divergence(j, q) +
                         2 * mu * u.symmetric_gradient(i, q) * u.symmetric_gradient(j, q)) *
                        values.JxW(q);
  return matrix;
}

/// Minus the cell's matrix times its part of the solution.
inline Vector<double> cell_rhs(const FullMatrix<double> &matrix, const Vector<double> &solution,
                               const std::vector<types::global_dof_index> &indices) {
  Vector<double> rhs(indices.size());
  for (unsigned int i = 0; i < indices.size(); ++i)
    for (unsigned int j = 0; j < indices.size(); ++j)
      rhs[i] -= matrix(i, j) * solution[indices[j]];
  return rhs;
}

/// The force on the top, which the joint alone passes on.
inline double force_of(const asperity::Interface &joint) {
  double force = 0;
  for (std::size_t k = 0; k < joint.points().size(); ++k)
    force -= joint.points()[k].weight * joint.results()[k].pressure();
  return force;
}

inline bool has_converged(const asperity::Interface &joint, double residual) {
  return residual < tolerance * std::abs(force_of(joint)) && joint.converged(tolerance);
}

} // namespace blocks
