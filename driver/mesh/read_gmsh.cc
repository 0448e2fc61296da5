#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "mesh/node_maker.h"

#include <gmsh.h>

#include <algorithm>
#include <set>
#include <unordered_map>

namespace asperity::driver {
namespace {

/// Gmsh runs a file that is no mesh as a script, and a sibling .opt file too. So it only ever gets
/// a private copy of something that starts and ends like a mesh.
void open_in_gmsh(const std::filesystem::path &path) {
  std::string bytes = read_file(path);
  bytes.erase(0, bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  const auto head = words(bytes.substr(0, 40), " \r\n");
  if (!bytes.starts_with("$MeshFormat") || head.size() < 3)
    fail("{}: is not a Gmsh mesh: it does not start with $MeshFormat. Mesh a .geo file first, with "
         "gmsh -2 or gmsh -3.",
         path.string());
  if (head[1] != "2.2" && head[1] != "4.1")
    fail("{}: has the MSH format {}. Save it as 4.1 or 2.2 (Mesh.MshFileVersion).", path.string(),
         quote(head[1]));
  const std::size_t end = bytes.rfind("\n$EndElements");
  if (end == std::string::npos || bytes.find("Nodes") > end)
    fail("{}: is truncated: it ends before $EndElements. Copy it or save it again.", path.string());
  bytes.replace(end, std::string::npos, "\n$EndElements\n");
  if (head[2] == "0")
    std::erase(bytes, '\r');
  const ScratchFolder folder;
  std::ofstream(folder / "mesh.msh", std::ios::binary) << bytes;

  // gmsh::finalize would end MPI too, so Gmsh stays up.
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  std::string error;
  try {
    gmsh::open(folder / "mesh.msh");
    gmsh::logger::getLastError(error);
  } catch (const std::string &message) {
    error = message;
  } catch (...) {
    error = "Gmsh cannot read it";
  }
  if (!error.empty())
    fail("{}: is truncated or damaged: {}. Save it again from Gmsh.", path.string(),
         error.substr(0, error.find(" '/")));
}

class Reader {
public:
  Reader(Mesh &mesh, double scale) : mesh(mesh), maker(mesh.nodes) {
    std::vector<std::size_t> tags;
    std::vector<double> xyz, unused;
    gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
    for (std::size_t k = 0; k < tags.size(); ++k)
      in_file[tags[k]] = scale * Vector3{xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]};
  }

  /// Appends an entity's elements, each once. Only cells bring new nodes into the mesh; returns the
  /// number
  /// of other elements that have a node outside it.
  std::size_t read(int dimension, int entity, bool as_cells, std::vector<Element> &elements,
                   std::set<std::vector<Node>> &seen) {
    std::size_t strays = 0;
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> tags, nodes;
    gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
    for (std::size_t t = 0; t < types.size(); ++t) {
      const Basis &own = basis_of(types[t]);
      const Basis &standard = standard_basis(dimension, own.is_simplex(), own.degree);
      const std::size_t count = own.nodes.size();
      for (std::size_t e = 0; e < tags[t].size(); ++e) {
        Element element{&own, {}, tags[t][e]};
        for (const std::size_t tag : std::span(nodes[t]).subspan(e * count, count)) {
          if (as_cells && numbers.emplace(tag, mesh.nodes.size()).second)
            mesh.nodes.push_back(in_file.at(tag));
          if (numbers.contains(tag))
            element.nodes.push_back(numbers[tag]);
        }
        strays += element.nodes.size() < count ? 1 : 0;
        if (element.nodes.size() == count && seen.insert(element.key()).second)
          elements.push_back(maker.inside(element, standard,
                                          standard_basis(dimension, own.is_simplex(), 1).nodes));
      }
    }
    return strays;
  }

private:
  const Basis &basis_of(int type) {
    if (const auto known = bases.find(type); known != bases.end())
      return known->second;
    std::string name;
    int dimension = 0, order = 0, count = 0, corners = 0;
    std::vector<double> local;
    gmsh::model::mesh::getElementProperties(type, name, dimension, order, count, local, corners);
    const bool simplex = dimension > 1 && corners == dimension + 1;
    if (!simplex && corners != 1 << dimension)
      fail("{}: has cells of the type {}. Use only tetrahedra (leave out Recombine), or only "
           "hexahedra (Mesh.SubdivisionAlgorithm = 2).",
           mesh.file.string(), quote(name));
    if (order > 2)
      fail("{}: has elements of order {}. Set Mesh.ElementOrder to 1 or 2.", mesh.file.string(),
           order);
    std::vector<Vector3> nodes(count);
    for (int a = 0; a < count; ++a)
      for (int c = 0; c < dimension; ++c)
        nodes[a][c] = simplex ? local[a * dimension + c] : (local[a * dimension + c] + 1) / 2;
    return bases.emplace(type, Basis(dimension, simplex ? Family::simplex : Family::cube, nodes))
        .first->second;
  }

  Mesh &mesh;
  NodeMaker maker;
  std::unordered_map<std::size_t, Vector3> in_file;
  std::unordered_map<std::size_t, Node> numbers;
  std::map<int, Basis> bases;
};

void check_cells(Mesh &mesh) {
  const std::string file = mesh.file.string();
  if (mesh.cells.empty())
    fail("{0}: has no {1}D cells, and Dimension is {1}. Check Dimension, mesh with gmsh -{1}, and "
         "put each body in a Physical group.",
         file, mesh.dimension);
  for (const Element &cell : mesh.cells) {
    if (cell.basis->is_simplex() != mesh.cells[0].basis->is_simplex())
      fail("{}: mixes {}. Use one type: leave out Recombine, or set {}.", file,
           mesh.dimension == 2 ? "triangles and quadrilaterals" : "tetrahedra and hexahedra",
           mesh.dimension == 2 ? "Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1"
                               : "Mesh.SubdivisionAlgorithm = 2");
    if (cell.basis != mesh.cells[0].basis)
      fail("{}: mixes first- and second-order cells. Use one Mesh.ElementOrder.", file);
  }
  const double size = mesh.size(), plane = mesh.nodes[0][2];
  for (Vector3 &node : mesh.nodes) {
    if (!std::isfinite(dot(node, node)))
      fail("{}: has a node at ({}). Save it again from Gmsh.", file, fmt::join(node, ", "));
    if (mesh.dimension == 2 && std::abs(node[2] - plane) > 1e-9 * size)
      fail("{}: has nodes at z = {:g} and z = {:g}, and Dimension is 2. Draw a 2D model in the x-y "
           "plane, or set Dimension = 3.",
           file, plane, node[2]);
    node[2] = mesh.dimension == 2 ? 0 : node[2];
  }
}

} // namespace

Mesh read_gmsh(const std::filesystem::path &path, int dimension, double scale) {
  open_in_gmsh(path);
  std::vector<int> solids;
  gmsh::model::mesh::getElementTypes(solids, 3);
  if (dimension == 2 && !solids.empty())
    fail("{}: is a 3D mesh, and Dimension is 2. Set Dimension = 3.", path.string());

  Mesh mesh{path, dimension};
  Reader reader(mesh, scale);
  std::set<std::vector<Node>> seen;
  reader.read(dimension, -1, true, mesh.cells, seen);
  check_cells(mesh);
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups);
  std::sort(groups.begin(), groups.end());
  for (const auto &[group_dimension, number] : groups) {
    Group &group = mesh.groups.emplace_back(Group{"", number, group_dimension});
    gmsh::model::getPhysicalName(group_dimension, number, group.name);
    group.name = to_utf8(group.name);
    std::vector<int> entities;
    gmsh::model::getEntitiesForPhysicalGroup(group_dimension, number, entities);
    seen.clear();
    for (const int entity : entities)
      group.strays += reader.read(group_dimension, entity, false, group.elements, seen);
  }
  gmsh::clear();
  orient(mesh);
  return mesh;
}

} // namespace asperity::driver
