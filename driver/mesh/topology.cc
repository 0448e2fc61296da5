#include "mesh/topology.h"

#include "base/disjoint_sets.h"
#include "base/fail.h"

#include <algorithm>
#include <map>
#include <set>

namespace asperity::driver {
namespace {

/// Whether three of a prism's or a hexahedron's corners make one of its faces.
bool is_triangular_face(const Element &cell, const std::vector<Node> &corners) {
  if (cell.basis->family != Family::prism)
    return false;
  const auto bottom = cell.nodes.begin();
  const auto top = bottom + 3;
  return std::is_permutation(corners.begin(), corners.end(), bottom) ||
         std::is_permutation(corners.begin(), corners.end(), top);
}

struct PlacedCell {
  Vector3 centre;
  std::size_t number;
};

/// Recursive bisection across the longest extent. Unlike a graph partitioner it takes any number of
/// cells and pieces, and keeps the two sides of a joint together.
void bisect(std::span<PlacedCell> cells, int first_rank, int ranks, std::vector<int> &owners) {
  if (ranks == 1 || cells.empty()) {
    for (const PlacedCell &cell : cells)
      owners[cell.number] = first_rank;
    return;
  }
  Box box;
  for (const PlacedCell &cell : cells)
    box.add(cell.centre);
  const Vector3 extent = box.high - box.low;
  const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  std::stable_sort(cells.begin(), cells.end(), [&](const PlacedCell &a, const PlacedCell &b) {
    return a.centre[axis] < b.centre[axis];
  });
  const int lower_ranks = ranks / 2;
  const std::size_t middle = cells.size() * lower_ranks / ranks;
  bisect(cells.first(middle), first_rank, lower_ranks, owners);
  bisect(cells.subspan(middle), first_rank + lower_ranks, ranks - lower_ranks, owners);
}

} // namespace

Neighbourhood::Neighbourhood(const Mesh &mesh) : around(mesh.nodes.size()) {
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    for (const Node node : mesh.cells[cell].nodes)
      around[node].push_back(cell);
}

std::vector<std::size_t> Neighbourhood::cells_with(const Element &element) const {
  std::vector<std::size_t> cells = around[element.nodes[0]];
  for (const Node corner : std::span(element.nodes).subspan(1, element.corners() - 1))
    std::erase_if(cells, [&](std::size_t cell) {
      return !std::binary_search(around[corner].begin(), around[corner].end(), cell);
    });
  return cells;
}

std::vector<Node> common_corners(const std::vector<Node> &key, const std::vector<Node> &other_key) {
  std::vector<Node> common;
  std::set_intersection(key.begin(), key.end(), other_key.begin(), other_key.end(),
                        std::back_inserter(common));
  return common;
}

void check_faces_fit(const Mesh &mesh, const Neighbourhood &near) {
  for (const Element &cell : mesh.cells) {
    if (mesh.dimension == 2 || cell.basis->family == Family::simplex)
      continue;
    std::set<std::size_t> with_triangles;
    for (const Node corner : std::span(cell.nodes).first(cell.corners()))
      for (const std::size_t other : near.cells_at(corner))
        if (mesh.cells[other].basis->family != Family::cube)
          with_triangles.insert(other);
    for (const std::size_t other : with_triangles) {
      const std::vector<Node> common = common_corners(cell.key(), mesh.cells[other].key());
      if (common.size() == 3 && !is_triangular_face(cell, common))
        fail(
            "{}: the cell {} near ({:g}) covers only half a face of the cell {}, so the two do not "
            "fit together. Mesh those parts apart, and tie them with the law bonded.",
            mesh.file.string(), mesh.cells[other].tag, fmt::join(mesh.centre(cell), ", "),
            cell.tag);
    }
  }
}

std::vector<std::uint32_t> find_pieces(const Mesh &mesh) {
  DisjointSets joined(mesh.nodes.size());
  for (const Element &cell : mesh.cells)
    for (const Node node : cell.nodes)
      joined.join(node, cell.nodes[0]);
  std::map<std::size_t, std::uint32_t> numbers; // by root
  for (const Element &cell : mesh.cells)
    numbers.try_emplace(joined.root(cell.nodes[0]), numbers.size());
  std::vector<std::uint32_t> pieces(mesh.nodes.size());
  for (std::size_t node = 0; node < pieces.size(); ++node)
    pieces[node] = numbers[joined.root(node)];
  return pieces;
}

std::vector<int> deal_out_cells(const Mesh &mesh, int ranks) {
  std::vector<PlacedCell> cells;
  cells.reserve(mesh.cells.size());
  for (const Element &cell : mesh.cells)
    cells.push_back({mesh.centre(cell), cells.size()});
  std::vector<int> owners(cells.size());
  bisect(cells, 0, ranks, owners);
  return owners;
}

} // namespace asperity::driver
