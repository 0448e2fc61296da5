// From the model in Gmsh's library to the plain mesh.
#include "base/fail.h"
#include "base/text.h"
#include "mesh/gmsh_model.h"
#include "mesh/node_maker.h"

#include <gmsh.h>

#include <algorithm>
#include <set>
#include <unordered_map>

namespace asperity::driver {
namespace {

constexpr int all_entities = -1;

std::optional<Family> family_of(int dimension, int corners) {
  if (corners == 1 << dimension)
    return Family::cube;
  if (corners == dimension + 1)
    return Family::simplex;
  if (dimension == 3 && corners == 6)
    return Family::prism;
  return std::nullopt;
}

/// The basis with the nodes of one of Gmsh's element types, in Gmsh's order.
Basis basis_of_type(int type, const std::string &file) {
  std::string name;
  int dimension = 0;
  int order = 0;
  int count = 0;
  int corners = 0;
  std::vector<double> coordinates;
  gmsh::model::mesh::getElementProperties(type, name, dimension, order, count, coordinates,
                                          corners);
  const std::optional<Family> family = family_of(dimension, corners);
  if (!family)
    fail("{}: has cells of the type {}. Use tetrahedra, hexahedra and prisms. Gmsh makes pyramids "
         "where tetrahedra meet quadrilateral faces: mesh those parts apart, and tie them with the "
         "law bonded.",
         file, quote(name));
  if (order > 2)
    fail("{}: has elements of order {}. Set Mesh.ElementOrder to 1 or 2.", file, order);

  // Gmsh's triangles and tetrahedra run from 0 to 1 like ours, but its lines from -1 to 1.
  std::vector<Vector3> nodes(count);
  for (int c = 0; c < dimension; ++c) {
    const bool from_zero = *family == Family::simplex || (*family == Family::prism && c < 2);
    for (int a = 0; a < count; ++a) {
      const double x = coordinates[a * dimension + c];
      nodes[a][c] = from_zero ? x : (x + 1) / 2;
    }
  }
  return {dimension, *family, nodes};
}

bool is_partition_cut(int dimension, int entity) {
  int parent_dimension = -1;
  int parent = -1;
  gmsh::model::getParent(dimension, entity, parent_dimension, parent);
  return parent_dimension > dimension;
}

class Reader {
public:
  Reader(Mesh &mesh, double scale) : mesh(mesh), maker(mesh.nodes) {
    std::vector<std::size_t> tags;
    std::vector<double> xyz;
    std::vector<double> unused;
    gmsh::model::mesh::getNodes(tags, xyz, unused, -1, all_entities, false, false);
    for (std::size_t k = 0; k < tags.size(); ++k)
      in_file[tags[k]] = scale * Vector3{xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]};
  }

  /// Only cells bring nodes into the mesh.
  void read_cells() {
    std::set<std::vector<Node>> seen;
    for_elements(mesh.dimension, all_entities,
                 [&](Element cell, std::span<const std::size_t> tags) {
                   for (const std::size_t tag : tags) {
                     const auto [number, is_new] = numbers.emplace(tag, mesh.nodes.size());
                     if (is_new)
                       mesh.nodes.push_back(in_file.at(tag));
                     cell.nodes.push_back(number->second);
                   }
                   if (seen.insert(cell.key()).second)
                     mesh.cells.push_back(standardised(cell));
                 });
  }

  Group read_group(int dimension, int number) {
    Group group{"", number, dimension};
    gmsh::model::getPhysicalName(dimension, number, group.name);
    group.name = to_utf8(group.name);
    std::vector<int> entities;
    gmsh::model::getEntitiesForPhysicalGroup(dimension, number, entities);
    std::set<std::vector<Node>> seen;
    for (const int entity : entities)
      read_entity(entity, group, seen);
    return group;
  }

private:
  void read_entity(int entity, Group &group, std::set<std::vector<Node>> &seen) {
    const bool is_cut = is_partition_cut(group.dimension, entity);
    for_elements(group.dimension, entity, [&](Element element, std::span<const std::size_t> tags) {
      for (const std::size_t tag : tags)
        if (numbers.contains(tag))
          element.nodes.push_back(numbers[tag]);
      element.is_cut = is_cut;
      if (element.nodes.size() < tags.size())
        group.strays += is_cut ? 0 : 1;
      else if (is_cut || seen.insert(element.key()).second)
        group.elements.push_back(standardised(element));
    });
  }

  /// Calls visit(an element without nodes, the tags of its nodes in the file).
  template <class Visit> void for_elements(int dimension, int entity, const Visit &visit) {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> tags;
    std::vector<std::vector<std::size_t>> nodes;
    gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
    for (std::size_t t = 0; t < types.size(); ++t) {
      if (!bases.contains(types[t]))
        bases.emplace(types[t], basis_of_type(types[t], mesh.file));
      const Basis &basis = bases.at(types[t]);
      const std::size_t count = basis.nodes.size();
      for (std::size_t e = 0; e < tags[t].size(); ++e)
        visit(Element{&basis, {}, tags[t][e]}, std::span(nodes[t]).subspan(e * count, count));
    }
  }

  /// With its nodes in the standard order, and those that a serendipity element lacks.
  Element standardised(const Element &element) {
    return maker.with_order(element, element.basis->degree);
  }

  Mesh &mesh;
  NodeMaker maker;
  std::unordered_map<std::size_t, Vector3> in_file;
  std::unordered_map<std::size_t, Node> numbers;
  std::map<int, Basis> bases; // by Gmsh's type
};

void check_cells(const Mesh &mesh) {
  const std::string file = mesh.file.string();
  if (mesh.cells.empty())
    fail("{0}: has no {1}D cells, and Dimension is {1}. Check Dimension, mesh with gmsh -{1}, and "
         "put each body in a Physical group.",
         file, mesh.dimension);
  for (const Element &cell : mesh.cells)
    if (cell.basis->degree != mesh.order())
      fail("{}: mixes first- and second-order cells. Use one Mesh.ElementOrder.", file);
}

} // namespace

Mesh read_gmsh(const std::filesystem::path &path, int dimension, double scale) {
  const GmshModel model(path);
  std::vector<int> solids;
  gmsh::model::mesh::getElementTypes(solids, 3);
  if (dimension == 2 && !solids.empty())
    fail("{}: is a 3D mesh, and Dimension is 2. Set Dimension = 3.", path.string());

  Mesh mesh{path, dimension};
  Reader reader(mesh, scale);
  reader.read_cells();
  check_cells(mesh);

  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups);
  std::sort(groups.begin(), groups.end());
  for (const auto &[group_dimension, number] : groups)
    mesh.groups.push_back(reader.read_group(group_dimension, number));
  settle_geometry(mesh);
  return mesh;
}

} // namespace asperity::driver
