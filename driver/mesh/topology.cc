#include "mesh/topology.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>
#include <map>
#include <set>

namespace asperity::driver {
namespace {

Vector3 middle_normal(const Mesh &mesh, const Element &face) {
  const double middle = face.basis->is_simplex() ? 1.0 / 3 : 0.5;
  return normalised(
      face.basis->sample({middle, middle, 0}, mesh.shape(face)).normal(mesh.dimension - 1));
}

/// Sorts the two cells at each face of a seam inside the mesh onto its sides.
void sort_inner_face(const Mesh &mesh, const Element &face, std::vector<std::size_t> cells,
                     const Vector3 &reference, Sides &sides) {
  const Element &a = mesh.cells[cells[0]], &b = mesh.cells[cells[1]];
  const double alignment = dot(middle_normal(mesh, face), reference);
  if (a.body != b.body ? a.body > b.body : outward(mesh, face, a) * (alignment < -0.9 ? -1 : 1) < 0)
    std::swap(cells[0], cells[1]);
  sides[0].push_back({cells[0], face});
  sides[1].push_back({cells[1], face});
}

Sides find_sides(const Mesh &mesh, const Neighbourhood &near, const Seam &seam) {
  Sides sides;
  std::array<std::set<std::vector<Node>>, 2> inner;
  std::set<int> bodies;
  std::vector<CellFace> outer;
  const Vector3 reference = middle_normal(mesh, seam.groups[0]->elements[0]);
  for (std::size_t g = 0; g < seam.groups.size(); ++g)
    for (const Element &face : seam.groups[g]->elements) {
      const auto cells = near.cells_with(face);
      if (cells.size() == 2 && inner.at(g).insert(face.key()).second && g == 0)
        sort_inner_face(mesh, face, cells, reference, sides);
      else if (cells.size() == 1) {
        (seam.groups.size() == 2 ? sides.at(g) : outer).push_back({cells[0], face});
        bodies.insert(mesh.cells[cells[0]].body);
      }
    }
  if (seam.groups.size() == 2 && inner[0] != inner[1])
    fail("{} names faces inside a fused mesh that only one of its two groups has. Name that seam "
         "alone, as one group.",
         seam.subject);
  if (!outer.empty() && bodies.size() != 2)
    fail("{} names only {}, which lies on the outside of the mesh. Name both faces, or one group "
         "inside a fused mesh.",
         seam.subject, quote(seam.groups[0]->label()));
  for (const CellFace &side : outer)
    sides.at(mesh.cells[side.cell].body == *bodies.begin() ? 0 : 1).push_back(side);
  return sides;
}

/// The element with the nodes that one cell has for them now.
Element as_in_cell(Element element, const Element &before, const Element &after) {
  for (Node &node : element.nodes)
    if (const auto at = std::find(before.nodes.begin(), before.nodes.end(), node);
        at != before.nodes.end())
      node = after.nodes[at - before.nodes.begin()];
  return element;
}

/// Cells around a node keep it in common if a chain of faces off the seams joins them.
void split_node(Mesh &mesh, Node node, const std::vector<std::size_t> &cells,
                const std::vector<Element> &before, const std::set<std::vector<Node>> &cut) {
  const std::size_t face_corners = mesh.dimension == 2 ? 2 : before[0].basis->is_simplex() ? 3 : 4;
  std::vector<std::vector<Node>> keys(cells.size());
  std::transform(cells.begin(), cells.end(), keys.begin(), [&](auto c) { return before[c].key(); });
  Partition joined(cells.size());
  for (std::size_t a = 0; a < cells.size(); ++a)
    for (std::size_t b = 0; b < a; ++b) {
      std::vector<Node> common;
      std::set_intersection(keys[a].begin(), keys[a].end(), keys[b].begin(), keys[b].end(),
                            std::back_inserter(common));
      if (common.size() == face_corners && !cut.contains(common))
        joined.join(a, b);
    }
  std::map<std::size_t, Node> copies{{joined.root(0), node}};
  for (std::size_t a = 0; a < cells.size(); ++a) {
    const auto [copy, is_new] = copies.emplace(joined.root(a), mesh.nodes.size());
    if (is_new)
      mesh.nodes.push_back(mesh.nodes[node]);
    std::vector<Node> &nodes = mesh.cells[cells[a]].nodes;
    std::replace(nodes.begin(), nodes.end(), node, copy->second);
  }
}

} // namespace

Neighbourhood::Neighbourhood(const Mesh &mesh) : around(mesh.nodes.size()) {
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    for (const Node node : mesh.cells[cell].nodes)
      around[node].push_back(cell);
}

std::vector<std::size_t> Neighbourhood::cells_with(const Element &element) const {
  std::vector<std::size_t> cells = around[element.nodes[0]];
  for (std::size_t a = 1; a < element.corners(); ++a)
    std::erase_if(cells, [&](std::size_t cell) {
      const auto &others = around[element.nodes[a]];
      return !std::binary_search(others.begin(), others.end(), cell);
    });
  return cells;
}

double outward(const Mesh &mesh, const Element &face, const Element &cell) {
  return dot(middle_normal(mesh, face), mesh.centre(face) - mesh.centre(cell)) > 0 ? 1 : -1;
}

std::vector<Sides> split_seams(Mesh &mesh, const std::vector<Seam> &seams) {
  const Neighbourhood near(mesh);
  std::vector<Sides> all;
  std::set<std::vector<Node>> cut;
  std::set<Node> nodes;
  for (const Seam &seam : seams)
    for (const auto &side : all.emplace_back(find_sides(mesh, near, seam)))
      for (const CellFace &entry : side) {
        cut.insert(entry.face.key());
        nodes.insert(entry.face.nodes.begin(), entry.face.nodes.end());
      }
  const std::vector<Element> before = mesh.cells;
  for (const Node node : nodes)
    split_node(mesh, node, near.around[node], before, cut);

  for (Sides &sides : all)
    for (auto &side : sides)
      for (CellFace &entry : side)
        entry.face = as_in_cell(entry.face, before[entry.cell], mesh.cells[entry.cell]);
  for (Group &group : mesh.groups)
    for (const Element &element : std::exchange(group.elements, {})) {
      std::map<std::vector<Node>, Element> copies;
      for (const std::size_t cell : near.cells_with(element)) {
        const Element copy = as_in_cell(element, before[cell], mesh.cells[cell]);
        copies.emplace(copy.nodes, copy);
      }
      if (copies.empty())
        fail("{}: the element {} of the group {} is no part of any cell. Mesh again.",
             mesh.file.string(), element.tag, quote(group.label()));
      for (auto &[key, copy] : copies) {
        copy.share = 1.0 / double(copies.size());
        group.elements.push_back(std::move(copy));
      }
    }
  return all;
}

std::vector<std::size_t> find_pieces(const Mesh &mesh) {
  Partition joined(mesh.nodes.size());
  for (const Element &cell : mesh.cells)
    for (const Node node : cell.nodes)
      joined.join(node, cell.nodes[0]);
  std::map<std::size_t, std::size_t> numbers;
  for (const Element &cell : mesh.cells)
    numbers.emplace(joined.root(cell.nodes[0]), numbers.size());
  std::vector<std::size_t> pieces(mesh.nodes.size());
  for (std::size_t node = 0; node < pieces.size(); ++node)
    pieces[node] = numbers[joined.root(node)];
  return pieces;
}

} // namespace asperity::driver
