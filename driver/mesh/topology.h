// Which cells hang together.
#pragma once

#include "mesh/mesh.h"

#include <numeric>

namespace asperity::driver {

/// Sets that can be joined.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t count) : parent(count) {
    std::iota(parent.begin(), parent.end(), 0);
  }

  /// The member that stands for the set of k.
  std::size_t root(std::size_t k) {
    while (parent[k] != k) {
      parent[k] = parent[parent[k]]; // halves the path for the next search
      k = parent[k];
    }
    return k;
  }

  void join(std::size_t a, std::size_t b) { parent[root(a)] = root(b); }

private:
  std::vector<std::size_t> parent;
};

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
