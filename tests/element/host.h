// Two unit blocks, one above the other.
#pragma once

#include "helpers/process.h"
#include "laws/point.h"

#include <asperity/plugin/interface_element.h>

#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::test {

using Distributed = dealii::TrilinosWrappers::MPI::Vector;

/// The displacement follows a scalar in the FESystem. The joint's faces have the ids 1 and 2.
template <int dim> struct Host {
  Host(std::unique_ptr<dealii::Triangulation<dim>> given, unsigned int degree,
       unsigned int upper_cells)
      : mesh(std::move(given)), element(dealii::FE_Q<dim>(1), 1, dealii::FE_Q<dim>(degree), dim),
        dofs(*mesh) {
    std::array<dealii::Triangulation<dim>, 3> parts;
    dealii::GridGenerator::subdivided_hyper_cube(parts[0], 2, -1, 0);
    dealii::GridGenerator::subdivided_hyper_cube(parts[1], upper_cells, -1, 0);
    std::vector<dealii::Point<dim>> vertices;
    std::vector<dealii::CellData<dim>> cells;
    for (unsigned int part = 0; part < 2; ++part) {
      for (const auto &cell : parts[part].active_cell_iterators()) {
        cells.emplace_back().material_id = part;
        for (const unsigned int v : cell->vertex_indices())
          cells.back().vertices[v] = vertices.size() + cell->vertex_index(v);
      }
      for (dealii::Point<dim> vertex : parts[part].get_vertices()) {
        vertex[dim - 1] += part;
        vertices.push_back(vertex);
      }
    }
    mesh->create_triangulation(vertices, cells, {});
    for (const auto &cell : mesh->active_cell_iterators())
      for (const auto &face : cell->face_iterators())
        if (std::abs(face->center()[dim - 1]) < 1e-12)
          face->set_boundary_id(1 + cell->material_id());
    distribute();
  }

  void distribute() {
    dofs.distribute_dofs(element);
    relevant = dealii::DoFTools::extract_locally_relevant_dofs(dofs);
    constraints.clear();
    constraints.reinit(relevant);
    dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
    constraints.close();
  }

  void refine_a_corner() {
    for (const auto &cell : mesh->active_cell_iterators())
      if (cell->center().norm() < 0.5) // a shared triangulation needs the flags on every rank
        cell->set_refine_flag();
    mesh->execute_coarsening_and_refinement();
    distribute();
  }

  /// Moves the upper block by a field; it also fills its scalar, which the contact must not see.
  template <class Vector>
  void displace(Vector &vector,
                const std::function<double(const dealii::Point<dim> &, unsigned int)> &field,
                double scalar = 99) const {
    std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i) {
        const unsigned int component = element.system_to_component_index(i).first;
        const auto x = mapping.transform_unit_to_real_cell(cell, element.unit_support_point(i));
        if (dofs.locally_owned_dofs().is_element(indices[i]))
          vector(indices[i]) =
              cell->material_id() * (component == 0 ? scalar : field(x, component - 1));
      }
    }
    vector.compress(dealii::VectorOperation::insert);
  }

  std::unique_ptr<InterfaceElement<dim>> joint(const std::shared_ptr<const ContactLaw> &law,
                                               InterfaceSettings settings = {Update::plain}) const {
    settings.first_component = 1;
    return std::make_unique<InterfaceElement<dim>>(dofs, mapping, 1, 2, law, settings);
  }

  std::unique_ptr<dealii::Triangulation<dim>> mesh;
  dealii::FESystem<dim> element;
  dealii::MappingQ<dim> mapping{1};
  dealii::DoFHandler<dim> dofs;
  dealii::IndexSet relevant;
  dealii::AffineConstraints<double> constraints;
};

template <int dim> Host<dim> serial_host(unsigned int degree, unsigned int upper_cells) {
  return {std::make_unique<dealii::Triangulation<dim>>(), degree, upper_cells};
}

inline std::shared_ptr<const ContactLaw> law(const std::string &name, double friction = 0,
                                             double hardness = HUGE_VAL) {
  LawInput input = input_for(surface_a());
  input.friction_coefficient = friction;
  input.hardness = hardness;
  return LawRegistry::standard().create(name, input);
}

template <int dim> double uneven(const dealii::Point<dim> &x, unsigned int component) {
  return component == dim - 1 ? -0.71 - 0.9 * x[0] * x[0] - 0.2 * x[dim - 2]
                              : 0.11 + 0.07 * x[0] + 0.02 * component;
}

} // namespace asperity::test
