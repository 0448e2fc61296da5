#pragma once

#include "mesh/mesh.h"

#include <numeric>

namespace asperity::driver {

/// Sets that can be joined.
class Partition {
public:
  explicit Partition(std::size_t count) : parent(count) {
    std::iota(parent.begin(), parent.end(), 0);
  }

  std::size_t root(std::size_t k) {
    while (parent[k] != k)
      k = parent[k] = parent[parent[k]];
    return k;
  }
  void join(std::size_t a, std::size_t b) { parent[root(a)] = root(b); }

private:
  std::vector<std::size_t> parent;
};

/// The cells around each node.
class Neighbourhood {
public:
  explicit Neighbourhood(const Mesh &mesh);

  /// The cells that have all of an element's corners.
  std::vector<std::size_t> cells_with(const Element &element) const;

  std::vector<std::vector<std::size_t>> around;
};

/// A face of a cell, with that cell's own nodes.
struct CellFace {
  std::size_t cell = 0;
  Element face;
};

using Sides = std::array<std::vector<CellFace>, 2>;

/// The one or two groups of faces that make a joint, and the start of messages about them.
struct Seam {
  std::vector<const Group *> groups;
  std::string subject;
};

/// Gives the cells on the two sides of each seam nodes of their own, and returns the sides.
/// Elements of groups that lie on a seam go to both.
std::vector<Sides> split_seams(Mesh &mesh, const std::vector<Seam> &seams);

/// The outward direction of a cell's face, as a factor on Basis::Sample::normal.
double outward(const Mesh &mesh, const Element &face, const Element &cell);

/// Numbers the pieces that hang together by their nodes, from 0, and gives each node's.
std::vector<std::size_t> find_pieces(const Mesh &mesh);

} // namespace asperity::driver
