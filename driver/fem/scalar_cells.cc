#include "fem/scalar_cells.h"

#include "fem/discretisation.h"

#include <unordered_map>

namespace asperity::driver {
namespace {

template <int dim> Vector3 as_vector(const dealii::Tensor<1, dim> &tensor) {
  Vector3 vector{};
  for (int c = 0; c < dim; ++c)
    vector[c] = tensor[c];
  return vector;
}

} // namespace

template <int dim>
ScalarCells::ScalarCells(const Discretisation<dim> &discretisation, Products products)
    : field(discretisation.scalar), products(products), kinds(discretisation.mesh.kinds.size()) {
  const bool has_gradients = products == Products::of_gradients;
  dealii::hp::FEValues<dim> any_values =
      has_gradients ? discretisation.make_values(dealii::update_inverse_jacobians)
                    : discretisation.make_finer_values();
  std::unordered_map<std::uint32_t, std::uint32_t> places;
  for (const auto &own : discretisation.own_cells()) {
    any_values.reinit(own);
    const dealii::FEValues<dim> &values = any_values.get_present_fe_values();
    Cell &cell =
        cells.emplace_back(Cell{discretisation.mesh.cells[own->index()].kind, weights.size()});
    discretisation.get_nodes(own, cell.nodes);
    for (const std::uint32_t node : cell.nodes) {
      const auto [place, is_new] = places.emplace(node, all_nodes.size());
      if (is_new)
        all_nodes.push_back(node);
      cell.places.push_back(place->second);
    }

    for (const unsigned int q : values.quadrature_point_indices()) {
      body_of_point.push_back(int(own->material_id()));
      weights.push_back(discretisation.weight(values, q));
      if (!has_gradients)
        continue;
      Matrix3 &inverse = inverse_jacobians.emplace_back();
      for (int row = 0; row < dim; ++row)
        inverse[row] = as_vector(values.inverse_jacobian(q)[row]);
    }

    Kind &kind = kinds[cell.kind];
    if (!kind.values.empty())
      continue;
    for (const dealii::Point<dim> &point : values.get_quadrature().get_points()) {
      kind.values.emplace_back();
      kind.slopes.emplace_back();
      for (const unsigned int a : values.dof_indices()) {
        kind.values.back().push_back(own->get_fe().shape_value(a, point));
        kind.slopes.back().push_back(as_vector(own->get_fe().shape_grad(a, point)));
      }
    }
  }
}

template ScalarCells::ScalarCells(const Discretisation<2> &, Products);
template ScalarCells::ScalarCells(const Discretisation<3> &, Products);

std::vector<double> ScalarCells::at_nodes(const Vector &vector) const {
  const Vector ghosted = field.with_ghosts(vector);
  std::vector<double> found;
  found.reserve(all_nodes.size());
  for (const std::size_t node : all_nodes)
    found.push_back(field.owns(node) ? owned(vector)[node - field.first_node] : ghosted(node));
  return found;
}

std::vector<double> ScalarCells::values_of(const Vector &vector) const {
  const std::vector<double> nodal = at_nodes(vector);
  std::vector<double> found(weights.size());
  for (const Cell &cell : cells) {
    const Kind &kind = kinds[cell.kind];
    for (std::size_t q = 0; q < kind.values.size(); ++q)
      for (std::size_t a = 0; a < cell.places.size(); ++a)
        found[cell.first_point + q] += kind.values[q][a] * nodal[cell.places[a]];
  }
  return found;
}

std::vector<double> ScalarCells::squared_gradients_of(const Vector &vector) const {
  const std::vector<double> nodal = at_nodes(vector);
  std::vector<double> found(weights.size());
  for (const Cell &cell : cells) {
    const Kind &kind = kinds[cell.kind];
    for (std::size_t q = 0; q < kind.slopes.size(); ++q) {
      // Relative to one node, so that a common level leaves no round-off.
      Vector3 slope{};
      for (std::size_t a = 1; a < cell.places.size(); ++a)
        slope += (nodal[cell.places[a]] - nodal[cell.places[0]]) * kind.slopes[q][a];
      const Vector3 gradient = slope * inverse_jacobians[cell.first_point + q];
      found[cell.first_point + q] = dot(gradient, gradient);
    }
  }
  return found;
}

Vector ScalarCells::integrate(const std::vector<double> &density) const {
  std::vector<double> sums(all_nodes.size());
  for (const Cell &cell : cells) {
    const Kind &kind = kinds[cell.kind];
    for (std::size_t q = 0; q < kind.values.size(); ++q) {
      const double amount = weights[cell.first_point + q] * density[cell.first_point + q];
      for (std::size_t a = 0; a < cell.places.size(); ++a)
        sums[cell.places[a]] += kind.values[q][a] * amount;
    }
  }
  Vector found = field.zero;
  found.add(all_nodes, sums);
  found.compress(dealii::VectorOperation::add);
  return found;
}

void ScalarCells::find_products(const Cell &cell, const std::vector<double> &factors,
                                std::vector<double> &entries) const {
  const Kind &kind = kinds[cell.kind];
  const std::size_t count = cell.nodes.size();
  entries.assign(count * count, 0);
  std::vector<Vector3> shapes(count); // gradients, or values as first components
  for (std::size_t q = 0; q < kind.values.size(); ++q) {
    const std::size_t point = cell.first_point + q;
    for (std::size_t a = 0; a < count; ++a)
      shapes[a] = products == Products::of_values ? Vector3{kind.values[q][a], 0, 0}
                                                  : kind.slopes[q][a] * inverse_jacobians[point];
    const double factor = factors[point] * weights[point];
    for (std::size_t a = 0; a < count; ++a)
      for (std::size_t b = 0; b <= a; ++b)
        entries[a * count + b] += factor * dot(shapes[a], shapes[b]);
  }
  for (std::size_t a = 0; a < count; ++a)
    for (std::size_t b = 0; b < a; ++b)
      entries[b * count + a] = entries[a * count + b];
}

void ScalarCells::add_products(const std::vector<double> &factors, BulkMatrix &matrix) const {
  std::vector<double> entries;
  for (const Cell &cell : cells) {
    find_products(cell, factors, entries);
    matrix.add(cell.nodes, entries.data());
  }
}

} // namespace asperity::driver
