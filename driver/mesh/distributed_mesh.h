#pragma once

#include "base/ranks.h"
#include "mesh/prepared_mesh.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/hp/mapping_collection.h>

namespace asperity::driver {

/// A node of the plain mesh, on the ranks that have a cell with it.
struct LocalNode {
  Node number = 0; ///< in the whole mesh
  std::uint32_t piece = 0;
  int body = 0; ///< of the last cell that has it
  Vector3 position{};
};

struct LocalCell {
  unsigned int kind = 0;            ///< its place in the collections of elements and mappings
  std::size_t number = 0;           ///< in the whole mesh
  std::vector<std::uint32_t> nodes; ///< the local node at each support point of its element
};

/// This rank's share of a mesh as a deal.II triangulation, with a layer of ghost cells. A cell's
/// material id is its body.
///
/// deal.II 9.4 goes wrong where cells of different shapes share a vertex. So each kind of cell has
/// vertices of its own, and a node may then have several unknowns, which Discretisation ties.
template <int dim> class DistributedMesh {
public:
  DistributedMesh(const PreparedMesh &whole, const Ranks &ranks);

  /// The index in the triangulation of a cell of the whole mesh, if this rank owns it.
  std::optional<int> owned_index(std::size_t cell) const;

  /// The local number of a node of the whole mesh, if this rank has it.
  std::optional<std::uint32_t> local_node(Node node) const;

  dealii::parallel::fullydistributed::Triangulation<dim> triangulation;
  std::vector<LocalNode> nodes;   ///< by rising number
  std::vector<LocalCell> cells;   ///< by their index in the triangulation
  std::vector<int> in_mesh_order; ///< those indices, as the whole mesh lists the cells

  // For each kind of cell in the whole mesh.
  std::vector<const Basis *> kinds;
  dealii::hp::FECollection<dim> elements;      ///< scalar, with a support point for each node
  dealii::hp::MappingCollection<dim> mappings; ///< through all nodes, so that cells may be curved

private:
  std::vector<std::size_t> cell_numbers; // in the whole mesh, rising
};

template <int dim> Vector3 to_vector(const dealii::Tensor<1, dim> &tensor) {
  Vector3 vector{};
  for (int c = 0; c < dim; ++c)
    vector[c] = tensor[c];
  return vector;
}

template <int dim> dealii::Point<dim> to_point(const Vector3 &vector) {
  dealii::Point<dim> point;
  for (int c = 0; c < dim; ++c)
    point[c] = vector[c];
  return point;
}

} // namespace asperity::driver
