// Reads the host's faces into plain data.
#pragma once

#include "base/fail.h"
#include "plugin/element/face.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>

#include <map>

namespace asperity::detail {

/// Reference coordinates that differ by less than this are equal.
inline constexpr double reference_round_off = 1e-9;

template <int dim> Vector3 to_vector(const dealii::Point<dim> &point) {
  Vector3 vector{};
  for (int c = 0; c < dim; ++c)
    vector[c] = point[c];
  return vector;
}

/// The displacement's nodes on the reference cell, and their unknowns' places in a cell.
template <int dim> struct CellNodes {
  CellNodes(const dealii::FiniteElement<dim> &element, unsigned int first) {
    if (first + dim > element.n_components())
      fail("The displacement is to start at component {}, and the element has {} in all. Set "
           "first_component so that {} follow.",
           first, element.n_components(), dim);
    std::map<Vector3, std::size_t> known;
    std::size_t count = 0;
    for (unsigned int i = 0; i < element.n_dofs_per_cell(); ++i) {
      if (!element.is_primitive(i))
        continue;
      const unsigned int component = element.system_to_component_index(i).first;
      if (component < first || component >= first + dim)
        continue;
      // With an FE_Nothing in it, the whole system has no support points.
      const auto [base, index] = element.system_to_base_index(i);
      const dealii::Point<dim> point = element.base_element(base.first).unit_support_point(index);
      const std::size_t node = known.emplace(to_vector(point), points.size()).first->second;
      if (node == points.size()) {
        points.push_back(point);
        places.emplace_back();
      }
      places[node][component - first] = i;
      ++count;
    }
    if (points.size() <= dim || count != dim * points.size())
      fail("The element {} has no Lagrange displacement from component {}. Use FE_Q or FE_SimplexP "
           "of one degree for all {} components.",
           element.get_name(), first, dim);
  }

  std::vector<dealii::Point<dim>> points;
  std::vector<std::array<unsigned int, dim>> places;
};

/// The unknown that this one is constrained to equal, or else itself.
inline dealii::types::global_dof_index master_of(dealii::types::global_dof_index dof,
                                                 const dealii::AffineConstraints<double> *ties) {
  if (ties == nullptr || !ties->is_identity_constrained(dof) || ties->get_inhomogeneity(dof) != 0)
    return dof;
  return ties->get_constraint_entries(dof)->front().first;
}

/// Reads faces of the cells that have one element and mapping.
template <int dim> class FaceReader {
public:
  using Cell = typename dealii::DoFHandler<dim>::active_cell_iterator;

  FaceReader(const dealii::Mapping<dim> &mapping, const dealii::FiniteElement<dim> &element,
             unsigned int first_component, const dealii::AffineConstraints<double> *ties)
      : nodes(element, first_component), ties(ties),
        values(mapping, element, dealii::Quadrature<dim>(nodes.points),
               dealii::update_quadrature_points) {}

  detail::Face read(const Cell &cell, unsigned int number) {
    // On the reference cell the face is origin + s * first_edge + t * second_edge.
    const Vector3 origin = corner(cell, number, 0);
    const Vector3 first_edge = corner(cell, number, 1) - origin;
    const Vector3 second_edge = dim == 3 ? corner(cell, number, 2) - origin : Vector3{0, 0, 1};
    const Vector3 normal = cross(first_edge, second_edge);

    std::vector<dealii::types::global_dof_index> dofs(cell->get_fe().n_dofs_per_cell());
    cell->get_dof_indices(dofs);
    values.reinit(cell);
    detail::Face face;
    face.family = cell->face(number)->n_vertices() == 3 ? Family::simplex : Family::cube;
    for (unsigned int a = 0; a < nodes.points.size(); ++a) {
      const Vector3 position = to_vector(values.quadrature_point(a));
      face.cell.push_back(position);
      const Vector3 offset = to_vector(nodes.points[a]) - origin;
      if (std::abs(dot(offset, normal)) > reference_round_off)
        continue;
      const double s = dot(cross(offset, second_edge), normal) / dot(normal, normal);
      const double t = dot(cross(first_edge, offset), normal) / dot(normal, normal);
      detail::Face::Node node{{s, t, 0}, position};
      for (int c = 0; c < dim; ++c)
        node.dofs[c] = master_of(dofs[nodes.places[a][c]], ties);
      face.nodes.push_back(node);
    }

    std::sort(face.nodes.begin(), face.nodes.end(), [](const auto &a, const auto &b) {
      const Vector3 step = b.reference - a.reference;
      const bool same_row = std::abs(step[1]) <= reference_round_off;
      return same_row ? step[0] > 0 : step[1] > 0;
    });
    return face;
  }

private:
  /// A face's vertex on the reference cell.
  static Vector3 corner(const Cell &cell, unsigned int face, unsigned int vertex) {
    unsigned int own = 0;
    while (cell->vertex_index(own) != cell->face(face)->vertex_index(vertex))
      ++own;
    return to_vector(cell->reference_cell().template vertex<dim>(own));
  }

  CellNodes<dim> nodes;
  const dealii::AffineConstraints<double> *ties;
  dealii::FEValues<dim> values;
};

/// False where an FE_Nothing stands for these components.
template <int dim>
bool has_unknowns(const dealii::FiniteElement<dim> &element, unsigned int component) {
  if (element.n_dofs_per_cell() == 0)
    return false;
  if (component >= element.n_components()) // CellNodes refuses that
    return true;
  return element.base_element(element.component_to_base_index(component).first).n_dofs_per_cell() >
         0;
}

} // namespace asperity::detail
