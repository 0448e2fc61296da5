#pragma once

#include "base/geometry/vector3.h"
#include "base/large_array.h"
#include "fem/halo.h"
#include "fem/node_graph.h"

namespace asperity::driver {

/// The sum of this rank's cell matrices, with a dense block for each pair of nodes. The ranks' sums
/// are added only in a product. Vectors have the owned unknowns.
template <class Number> class BlockMatrix {
public:
  /// All 0. The graph and the halo must outlive the matrix.
  BlockMatrix(const NodeGraph &graph, const Halo &halo, int components);
  /// A multiple of another.
  BlockMatrix(const BlockMatrix<double> &other, double factor);

  void clear();

  /// Adds to each block this factor, times the first entry of that block of a matrix on the same
  /// field.
  void add_scaled(const Matrix3 &factor, const BlockMatrix<double> &other);

  /// Adds a cell's matrix, which lies row by row, with a node's unknowns next to each other.
  void add(Lists::List nodes, const double *cell_matrix);

  /// Collective.
  void multiply(std::span<const Number> x, std::span<Number> product) const;
  /// Also gives |matrix| |x|, which sets the round-off of the product. Collective.
  void multiply(std::span<const Number> x, std::span<Number> product,
                std::span<Number> sizes) const;

  /// The whole blocks on the diagonal, for the owned nodes. Collective.
  std::vector<Number> diagonal_blocks() const;

  /// Of the block at a place in the graph's list of all neighbours.
  Number entry(std::size_t place, int row, int column) const {
    return values[(place * components + column) * components + row];
  }
  std::size_t entries() const { return graph.neighbours.entries.size() * components * components; }

  const NodeGraph &graph;
  const Halo &halo;
  const int components;

private:
  template <bool with_sizes>
  void multiply_locally(const Number *x, Number *product, Number *sizes) const;

  template <class Other> friend class BlockMatrix;

  LargeArray<Number> values; // each block column by column
};

using BulkMatrix = BlockMatrix<double>;

/// A matrix on all cells of a field, with what it refers to. It starts at 0. Collective.
struct FieldMatrix {
  explicit FieldMatrix(const Field &field);
  FieldMatrix(const FieldMatrix &) = delete;
  FieldMatrix &operator=(const FieldMatrix &) = delete;

  NodeGraph graph;
  Halo halo;
  BulkMatrix values;
};

} // namespace asperity::driver
