// Which cells hang together.
#pragma once

#include "mesh/mesh.h"

namespace asperity::driver {

/// The cells around each node, in rising order.
class Neighbourhood {
public:
  Neighbourhood() = default;
  explicit Neighbourhood(const Mesh &mesh);

  const std::vector<std::size_t> &cells_at(Node node) const { return around[node]; }

  /// The cells that have all of an element's corners.
  std::vector<std::size_t> cells_with(const Element &element) const;

private:
  std::vector<std::vector<std::size_t>> around;
};

/// The corners that two cells share, sorted.
std::vector<Node> common_corners(const std::vector<Node> &key, const std::vector<Node> &other_key);

/// Refuses triangular faces that lie on a quadrilateral one, where the bodies could part.
void check_faces_fit(const Mesh &mesh, const Neighbourhood &near);

/// Numbers the pieces that hang together by their nodes, from 0, and gives each node's.
std::vector<std::uint32_t> find_pieces(const Mesh &mesh);

/// The rank that owns each cell.
std::vector<int> deal_out_cells(const Mesh &mesh, int ranks);

} // namespace asperity::driver
