#pragma once

#include "fem/block_matrix.h"
#include "fem/field.h"

namespace asperity::driver {

template <int dim> class Discretisation;

/// This rank's cells with their Gauss points, as plain data, for the integrals of a scalar field
/// that are repeated in every iteration. Lists by point run through all cells in turn.
class ScalarCells {
public:
  /// Products of values need a finer rule than those of gradients.
  enum class Products { of_gradients, of_values };

  /// The discretisation must outlive this object.
  template <int dim> ScalarCells(const Discretisation<dim> &discretisation, Products products);

  /// For each point.
  const std::vector<int> &bodies() const { return body_of_point; }

  // Each is collective.
  std::vector<double> values_of(const Vector &vector) const;
  std::vector<double> squared_gradients_of(const Vector &vector) const;
  /// For each node, the integral of its shape function times a density that is given by point.
  Vector integrate(const std::vector<double> &density) const;

  /// Adds the integrals of a factor, by point, times the products of the shape functions.
  void add_products(const std::vector<double> &factors, BulkMatrix &matrix) const;

private:
  /// By point and by node.
  struct Kind {
    std::vector<std::vector<double>> values;
    std::vector<std::vector<Vector3>> slopes; ///< along the cell's own axes
  };
  struct Cell {
    unsigned int kind;
    std::size_t first_point;
    std::vector<std::uint32_t> nodes;  ///< in the field
    std::vector<std::uint32_t> places; ///< of those, in `all_nodes`
  };

  std::vector<double> at_nodes(const Vector &vector) const;
  void find_products(const Cell &cell, const std::vector<double> &factors,
                     std::vector<double> &entries) const;

  const Field &field;
  Products products;
  std::vector<Kind> kinds;
  std::vector<Cell> cells;
  std::vector<dealii::types::global_dof_index> all_nodes;
  std::vector<int> body_of_point;
  std::vector<double> weights;
  std::vector<Matrix3> inverse_jacobians; // empty for products of values
};

} // namespace asperity::driver
