#include "solver/model.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/text.h"

#include <set>

namespace asperity::driver {
namespace {

Mesh load_mesh(const Case &input) {
  const Section &section = input.root.child("Mesh");
  const int refinements = section.integer("Refinements", 0, 12);
  const auto path = section.path("File");
  const double scale = section.positive("Scale");
  Mesh mesh;
  try {
    mesh = read_gmsh(path, input.dimension, scale);
  } catch (const InputError &error) {
    fail("{}: File: {}", section.place("File"), error.what());
  }
  if (const double cells = std::ldexp(double(mesh.cells.size()), input.dimension * refinements);
      cells > 2e7 && refinements > 0)
    section.reject("Refinements",
                   fmt::format("That makes {:.3g} cells. Refine less often.", cells));
  for (int k = 0; k < refinements; ++k)
    refine(mesh);
  const double size = mesh.size();
  for (const Vector3 &node : mesh.nodes)
    if (input.idealisation == Idealisation::axisymmetric && node[0] < -1e-9 * size)
      input.root.reject("Model",
                        fmt::format("x is the radius, and the mesh has a node at x = {:g}. "
                                    "Mesh only the half with x >= 0.",
                                    node[0]));
  return mesh;
}

void assign_bodies(const Case &input, Mesh &mesh) {
  std::map<std::vector<Node>, Element *> cells;
  for (Element &cell : mesh.cells)
    cells[cell.key()] = &cell;
  for (std::size_t b = 0; b < input.bodies.size(); ++b) {
    const Section &section = *input.bodies[b].section;
    for (const Element &element :
         mesh.group(section.name, mesh.dimension, mesh.dimension, section.start + ": Body")
             .elements) {
      int &body = cells.at(element.key())->body;
      if (body >= 0)
        fail("{}: the bodies {} and {} share the cell {}. Give each cell one material.",
             section.start, quote(input.bodies[body].section->name), quote(section.name),
             element.tag);
      body = int(b);
    }
  }
  for (const Group &group : mesh.groups)
    for (const Element &element : group.elements)
      if (group.dimension == mesh.dimension && cells.at(element.key())->body < 0)
        fail("{0}: the body {1} of {2} has no material. Add \"subsection Body {3}\" with its Young "
             "modulus and Poisson ratio.",
             input.file.string(), quote(group.label()), mesh.file.string(), group.label());
  for (const Element &cell : mesh.cells)
    if (cell.body < 0)
      fail("{}: the cell {} is in no physical group, so it has no material. Put every body in a "
           "Physical group, and give it a Body subsection.",
           mesh.file.string(), cell.tag);
}

Seam read_seam(const Mesh &mesh, const Section &section, const std::string &key, std::size_t most) {
  Seam seam{{}, fmt::format("{}: {}", section.place(key), key)};
  // A group's own name may hold a comma.
  const bool is_one = std::any_of(mesh.groups.begin(), mesh.groups.end(), [&](const Group &group) {
    return !group.name.empty() && group.name == section.text(key);
  });
  for (const std::string &name : words(section.text(key), is_one ? "" : ",\""))
    seam.groups.push_back(&mesh.group(name, mesh.dimension - 1, mesh.dimension - 1, seam.subject));
  if (seam.groups.empty() || seam.groups.size() > most)
    section.reject(key, most == 1 ? "Name one Gmsh group of faces."
                                  : "Name the two faces, with a comma between them, or one seam "
                                    "inside a fused mesh.");
  return seam;
}

std::uint64_t fingerprint_of(const Mesh &mesh) {
  std::uint64_t hash = fingerprint(bytes_of(std::span(mesh.nodes)));
  for (const Element &cell : mesh.cells)
    hash = fingerprint(bytes_of(std::span(cell.nodes)), hash);
  for (const Group &group : mesh.groups) {
    hash = fingerprint(group.label(), hash);
    for (const Element &element : group.elements)
      hash = fingerprint(bytes_of(std::span(element.nodes)), hash);
  }
  return hash;
}

} // namespace

Model::Model(const Case &input, const Ranks &ranks, Log &log) : input(input), ranks(ranks) {
  ranks.together([&] { mesh = load_mesh(input); });
  size = mesh.size();
  mesh_fingerprint = fingerprint_of(mesh);
  assign_bodies(input, mesh);
  for (const Boundary &boundary : input.boundaries)
    boundary_groups.push_back(&mesh.group(boundary.section->name, 0, mesh.dimension,
                                          boundary.section->start + ": Boundary"));
  std::vector<Seam> seams;
  for (const Section *section : input.root.all("Interface")) {
    joints.push_back({section, &input.roughness[seams.size()]});
    seams.push_back(read_seam(mesh, *section, "Faces", 2));
  }
  for (const Bolt &bolt : input.bolts) {
    joints.push_back({bolt.section, nullptr, &bolt});
    seams.push_back(read_seam(mesh, *bolt.section, "Section", 1));
  }
  std::vector<Sides> sides = split_seams(mesh, seams);

  discretisation = Discretisation::create(mesh, ranks);
  mesh.renumber(discretisation->numbers);
  pieces = find_pieces(mesh);
  piece_count = *std::max_element(pieces.begin(), pieces.end()) + 1;
  auto next = sides.begin();
  for (Joint &joint : joints) {
    joint.sides = std::move(*next++);
    for (auto &side : joint.sides)
      for (CellFace &entry : side)
        for (Node &node : entry.face.nodes)
          node = discretisation->numbers[node];
    connect(joint, *this, log);
  }
}

std::vector<Node> Model::nodes_of(const IntegrationPoint &point) const {
  std::vector<Node> nodes;
  nodes.reserve(point.row.size());
  for (const auto &term : point.row)
    nodes.push_back(node_of(term));
  return nodes;
}

bool Model::touches(const Element &cell) const {
  return std::any_of(cell.nodes.begin(), cell.nodes.end(),
                     [&](Node node) { return discretisation->owned.contains(node); });
}

std::string Model::describe_piece(std::size_t piece) const {
  std::set<std::string> names;
  for (const Element &cell : mesh.cells)
    if (pieces[cell.nodes[0]] == piece)
      names.insert(quote(body(cell).section->name));
  return fmt::format("the bod{} {}", names.size() > 1 ? "ies" : "y", fmt::join(names, " and "));
}

LinearSystem::Settings Model::linear_settings(int block) const {
  // Multigrid wins early in 3D, unless ties make the matrix very stiff between the bodies.
  const bool tied = std::any_of(joints.begin(), joints.end(), [](const Joint &joint) {
    return joint.holds_shear && joint.friction == 0;
  });
  const std::size_t most = mesh.dimension == 2 ? 1000000 : tied ? 150000 : 20000;
  LinearSystem::Settings settings;
  settings.block = block;
  settings.may_switch = input.linear_solver == LinearSolver::automatic;
  settings.direct = settings.may_switch ? block * mesh.nodes.size() <= most
                                        : input.linear_solver == LinearSolver::direct;
  return settings;
}

} // namespace asperity::driver
