#pragma once

#include "base/geometry/vector3.h"

#include <functional>
#include <string>

namespace asperity::test {

/// Writes a mesh of mapped blocks as an Abaqus deck, without a mesher.
class BlockDeck {
public:
  explicit BlockDeck(int dimension) : dimension(dimension) {}

  struct Block {
    std::string name;
    std::array<int, 3> cells{1, 1, 1};
    /// The position at a place in the unit square or cube.
    std::function<Vector3(const Vector3 &)> map;
    bool is_ring = false;       ///< it closes on itself along its first axis
    bool has_triangles = false; ///< or in 3D prisms
    bool has_tetrahedra = false;
  };

  /// Adds the element set <name>, the node sets <name>_x0, _x1, _y0 and so on of its sides, and the
  /// corners <name>_a, _b (along x from it) and _c (across from it), all on the far side of its
  /// last axis.
  void add(const Block &block);

  /// Adds a node set of the last block, by the places of its nodes in the unit square or cube.
  void add_set(const std::string &name, const std::function<bool(const Vector3 &)> &has);

  /// Likewise an element set, by the places of the middles of its cubes.
  void add_cells(const std::string &name, const std::function<bool(const Vector3 &)> &has);

  std::string text;

private:
  int dimension;
  int nodes = 0, elements = 0;
  std::vector<std::pair<int, Vector3>> places;  // of the last block's nodes
  std::vector<std::pair<int, Vector3>> middles; // of its elements
};

} // namespace asperity::test
