#pragma once

#include "base/ranks.h"
#include "mesh/mesh.h"

#include <memory>

namespace dealii {
class DynamicSparsityPattern;
namespace TrilinosWrappers {
class SparseMatrix;
}
} // namespace dealii

namespace asperity::driver {

using Pattern = dealii::DynamicSparsityPattern;
using SparseMatrix = dealii::TrilinosWrappers::SparseMatrix;

/// A value for every unknown, the same on all ranks.
using Values = std::vector<double>;

struct NodeRange {
  std::size_t begin = 0, end = 0;
  bool contains(std::size_t node) const { return node >= begin && node < end; }
};

/// A distributed Trilinos matrix with `block` unknowns for each node, and its solver. Each rank
/// fills only the rows of its own nodes.
class LinearSystem {
public:
  struct Settings {
    int block = 1;
    bool symmetric = true;
    bool direct = true;
    bool may_switch = false;                ///< to the direct solver, if the iterative one fails
    std::vector<std::vector<Node>> cliques; ///< further sets of coupled nodes
    std::function<void(Pattern &)> couple;  ///< or any further entries
  };

  LinearSystem(const Mesh &mesh, const Ranks &ranks, NodeRange owned, const Settings &settings);

  /// Adds a dense matrix over the unknowns of these nodes.
  void add(std::span<const Node> nodes, std::span<const double> dense);

  /// Adds factor * row * row', likewise. The pattern may lack the entries that are 0.
  void add_outer(std::span<const Node> nodes, std::span<const double> row, double factor);

  /// Remembers the matrix as it is now; reset() returns to it.
  void keep_as_bulk();
  SparseMatrix &reset();

  /// Adds the bulk matrix times x to the owned entries of `product`. Returns this rank's share of
  /// the squared norm of |matrix| |x|, which sets the round-off of the product.
  double add_bulk_product(const Values &x, Values &product) const;

  /// Solves for x, which arrives with its values where `fixed` is set, and spoils the matrix. An
  /// iterative solve stops at a residual of `accuracy`, or at `reduction` times the first.
  void solve(const Values &rhs, const std::vector<bool> &fixed, double accuracy, Values &x,
             double reduction = 1e-6);

private:
  struct Implementation;
  std::shared_ptr<Implementation> self;
};

} // namespace asperity::driver
