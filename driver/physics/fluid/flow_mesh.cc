#include "physics/fluid/flow_mesh.h"

#include "base/disjoint_sets.h"
#include "physics/fluid/given_pressures.h"
#include "physics/fluid/sheet.h"

#include <numbers>

namespace asperity::driver {
namespace {

/// A gap goes on in another if their rims are this near, in sizes of a cell, unless the two lie
/// side by side, as those above and below a shim do.
constexpr double spliced_distance = 0.113, side_by_side = 0.53;

/// Edges within this factor are equally long.
constexpr double same_length = 1 + 1e-6;

/// A Lay direction needs at least this share of its length in the face.
constexpr double least_lay_in_face = 0.1;

WetEdges find_wet_edges(const PreparedMesh &whole, const Case &input) {
  WetEdges edges;
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    const Schedule &pressure = input.boundaries[b].fluid_pressure;
    if (!pressure)
      continue;
    if (whole.boundary_groups[b]->dimension != whole.mesh.dimension - 1)
      pressure.origin().reject("It needs a group of outer faces (in 2D, edges). Name those that "
                               "the fluid wets, up to the joint's edge.");
    for (const Element &face : whole.boundary_groups[b]->elements)
      add_wet_edges(face, b, edges);
  }
  return edges;
}

/// Two pressures on one face add up, which is seldom meant.
void check_pushed_once(const PreparedMesh &whole, const Case &input, Log &log) {
  std::map<std::vector<Node>, std::size_t> wet_faces;
  for (std::size_t b = 0; b < input.boundaries.size(); ++b)
    for (std::size_t k = 0;
         input.boundaries[b].fluid_pressure && k < whole.boundary_groups[b]->elements.size(); ++k)
      if (const std::size_t first =
              wet_faces.emplace(whole.boundary_groups[b]->elements[k].key(), b).first->second;
          first != b)
        input.boundaries[b].fluid_pressure.origin().reject(
            fmt::format("The group shares faces with {}, so the fluid would push there twice. "
                        "Leave them out of one.",
                        input.boundaries[first].heading.title()));

  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    const Boundary &boundary = input.boundaries[b];
    if (!boundary.pressure || boundary.pressure.is_always_zero())
      continue;
    if (boundary.fluid_pressure)
      boundary.fluid_pressure.origin().reject(fmt::format(
          "It pushes on the faces itself, and {} would add to that. Remove the Pressure, or set "
          "it to nothing, as for a deck's; give a further load as a Traction or a Force.",
          boundary.pressure.origin().subject()));
    for (const Element &face : whole.boundary_groups[b]->elements)
      if (const auto wet = wet_faces.find(face.key()); wet != wet_faces.end())
        log.warn(fmt::format(
            "{} acts on faces of {}, on top of its Fluid pressure. If both stand for the "
            "fluid, remove the Pressure.",
            boundary.pressure.origin().subject(), input.boundaries[wet->second].heading.title()));
  }
}

/// The fluid would push there twice.
void refuse_wet_gap(const PreparedMesh &whole, const Case &input, std::size_t joint,
                    std::size_t side, const Cover &other_side) {
  std::set<std::vector<Node>> faces;
  for (const CellFace &entry : whole.interfaces[joint].sides.at(side))
    faces.insert(entry.face.key());
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    if (!input.boundaries[b].fluid_pressure)
      continue;
    for (const Element &face : whole.boundary_groups[b]->elements)
      if (faces.contains(face.key()) && other_side.overhang(whole.mesh.centre(face)) == 0)
        input.boundaries[b].fluid_pressure.origin().reject(fmt::format(
            "The group has faces inside {}, as at ({:.4g}), where the fluid's pressure is solved "
            "for. Let it end at the joint's edge.",
            input.interfaces[joint].heading.title(), fmt::join(whole.mesh.centre(face), ", ")));
  }
}

std::array<Vector3, 2> axes_of_surface(const Simplex &shape, const LayDirection &lay) {
  const Vector3 normal = shape.normal();
  const Vector3 given = lay ? lay(shape.middle()) : shape.corners[1] - shape.corners[0];
  const Vector3 in_face = given - dot(given, normal) * normal;
  if (!(norm(in_face) > least_lay_in_face * norm(given)))
    lay.origin.reject(fmt::format("At ({:.4g}) it does not lie along the joint's face. Give a "
                                  "direction that does; in a 2D model, z is out of the plane.",
                                  fmt::join(shape.middle(), ", ")));
  return {normalised(in_face), cross(normal, normalised(in_face))};
}

class FlowMesher {
public:
  FlowMesher(const PreparedMesh &whole, const Case &input)
      : whole(whole), input(input), wet(find_wet_edges(whole, input)) {
    mesh.corners = std::size_t(whole.mesh.dimension);
  }

  void add_joint(std::size_t joint, std::size_t carrying_side);
  void splice();
  void find_patches();
  void turn_to_the_lay();

  FlowMesh mesh;

private:
  struct Edge {
    std::size_t joint;
    std::array<std::uint32_t, 2> nodes;
    Simplex shape;
    Vector3 inward;
    double size; ///< its length; in 2D that of its cell
    bool is_tight;
  };

  void add_rim(const Sheet &sheet, std::size_t joint, std::uint32_t first_node);
  void add_tight_edge(const Edge &edge, FlowMesh::Patch &patch) const;
  double depth_at(const Vector3 &position) const {
    return input.space.is_axisymmetric() ? 2 * std::numbers::pi * position[0] : thickness;
  }

  const PreparedMesh &whole;
  const Case &input;
  const WetEdges wet;
  double thickness = 1; // of the joint that is being added
  std::vector<Edge> rim;
  std::map<std::uint32_t, std::map<std::size_t, FlowMesh::Opening>> openings; // by node, boundary
};

void FlowMesher::add_joint(std::size_t joint, std::size_t carrying_side) {
  const Sides &sides = whole.interfaces[joint].sides;
  const std::vector<CellFace> &faces = sides.at(carrying_side);
  const Sheet own = make_sheet(whole.mesh, faces, wet);
  const Sheet other = make_sheet(whole.mesh, sides.at(1 - carrying_side), wet);
  const Cover cover(other);
  refuse_wet_gap(whole, input, joint, carrying_side, cover);
  refuse_wet_gap(whole, input, joint, 1 - carrying_side, Cover(own));
  const Sheet sheet = covered_part(own, cover);

  thickness = whole.mesh.dimension == 2 ? thickness_of(whole.mesh, sides, input.bodies) : 1;
  const auto first_node = std::uint32_t(mesh.nodes.size());
  for (const Sheet::Cell &part : sheet.cells) {
    const Simplex shape = sheet.shape(part);
    FlowMesh::Cell &cell =
        mesh.cells.emplace_back(FlowMesh::Cell{joint, mesh.faces.size() + part.face});
    for (std::size_t c = 0; c < cell.nodes.size(); ++c)
      cell.nodes[c] = first_node + part.nodes[c < mesh.corners ? c : 0];
    cell.reference = Simplex{part.references, mesh.corners}.middle();
    cell.area = shape.measure() * depth_at(shape.middle());
  }
  mesh.nodes.insert(mesh.nodes.end(), sheet.nodes.begin(), sheet.nodes.end());
  for (const CellFace &entry : faces)
    mesh.faces.push_back({entry.face.basis, whole.mesh.shape(entry.face)});
  add_rim(sheet, joint, first_node);
}

void FlowMesher::add_rim(const Sheet &sheet, std::size_t joint, std::uint32_t first_node) {
  for (const Sheet::Rim &edge : sheet.rim) {
    const Simplex shape = sheet.shape(edge);
    const std::array nodes = {first_node + edge.nodes[0], first_node + edge.nodes[1]};
    const double size = (mesh.corners == 2 ? sheet.shape(sheet.cells[edge.cell]) : shape).measure();
    rim.push_back({joint, nodes, shape, sheet.inward(edge), size, edge.boundaries.empty()});
    const double length = shape.measure() * depth_at(shape.middle());
    for (const std::size_t boundary : edge.boundaries)
      for (const std::uint32_t node : nodes)
        openings[node]
            .try_emplace(boundary, FlowMesh::Opening{node, boundary, joint})
            .first->second.length += length / double(nodes.size() * edge.boundaries.size());
  }
}

/// The nodes of the finer rim follow the coarser one, or else the two would lock each other.
void FlowMesher::splice() {
  std::vector<Simplex> shapes;
  shapes.reserve(rim.size());
  for (const Edge &edge : rim)
    shapes.push_back(edge.shape);
  const SimplexIndex index(std::move(shapes));
  std::set<std::uint32_t> spliced;
  std::vector<bool> goes_on(rim.size());
  for (std::size_t e = 0; e < rim.size(); ++e) {
    const Edge &edge = rim[e];
    const auto continues = [&](std::size_t k) {
      const auto is_shared = [&](std::uint32_t node) {
        return std::ranges::count(edge.nodes, node) > 0;
      };
      return rim[k].is_tight && std::ranges::none_of(rim[k].nodes, is_shared) &&
             dot(rim[k].inward, edge.inward) < side_by_side;
    };
    const SimplexIndex::Place beside = index.nearest(edge.shape.middle(), continues);
    const Edge &other = rim[beside.simplex];
    goes_on[e] =
        edge.is_tight && beside.distance < spliced_distance * std::max(edge.size, other.size);
    if (!goes_on[e] || edge.size > same_length * other.size)
      continue;
    for (const std::uint32_t node : edge.nodes)
      if (!openings.contains(node) && spliced.insert(node).second) {
        const SimplexIndex::Place place = index.nearest(mesh.nodes[node], [&](std::size_t k) {
          return rim[k].joint == other.joint && continues(k);
        });
        mesh.splices.push_back(
            {node, rim[place.simplex].nodes, place.weights[1], {edge.joint, other.joint}});
      }
  }
  for (std::size_t e = 0; e < rim.size(); ++e)
    rim[e].is_tight = rim[e].is_tight && !goes_on[e];
}

void FlowMesher::add_tight_edge(const Edge &edge, FlowMesh::Patch &patch) const {
  patch.has_tight_edge = true;
  const Vector3 middle = edge.shape.middle();
  const bool is_on_axis = input.space.is_axisymmetric() && middle[0] < spliced_distance * edge.size;
  const auto holds_it = [&](const Symmetry &symmetry) {
    return symmetry.has(middle) && std::abs(dot(symmetry.plane.normal, edge.inward)) > side_by_side;
  };
  if (!is_on_axis && std::ranges::none_of(whole.symmetries, holds_it) && !patch.loose_edge)
    patch.loose_edge = middle;
}

/// Dry patches keep their cells, so that every point of a joint finds its own.
void FlowMesher::find_patches() {
  DisjointSets joined(mesh.nodes.size());
  for (const FlowMesh::Cell &cell : mesh.cells)
    for (const std::uint32_t node : cell.nodes)
      joined.join(node, cell.nodes[0]);
  for (const FlowMesh::Splice &splice : mesh.splices)
    joined.join(splice.node, splice.ends[0]);

  std::map<std::size_t, std::size_t> numbers;
  const auto patch_at = [&](std::uint32_t node) {
    const std::size_t number = numbers.try_emplace(joined.root(node), numbers.size()).first->second;
    mesh.patches.resize(numbers.size());
    return number;
  };
  for (FlowMesh::Cell &cell : mesh.cells) {
    cell.patch = patch_at(cell.nodes[0]);
    mesh.patches[cell.patch].joints.insert(cell.joint);
    for (const std::uint32_t node : cell.nodes)
      mesh.patches[cell.patch].box.add(mesh.nodes[node]);
  }
  for (FlowMesh::Splice &splice : mesh.splices)
    splice.patch = patch_at(splice.node);
  for (const Edge &edge : rim)
    if (edge.is_tight)
      add_tight_edge(edge, mesh.patches[patch_at(edge.nodes[0])]);
  for (auto &[node, by_boundary] : openings)
    for (auto &[boundary, opening] : by_boundary) {
      opening.patch = patch_at(node);
      opening.share = 1 / double(by_boundary.size());
      mesh.patches[opening.patch].boundaries.insert(boundary);
      mesh.openings.push_back(opening);
    }
}

void FlowMesher::turn_to_the_lay() {
  const LayDirection none;
  for (FlowMesh::Cell &cell : mesh.cells) {
    const Simplex shape = mesh.shape(cell);
    const bool counts = mesh.patches[cell.patch].passes_fluid;
    const auto axes = axes_of_surface(shape, counts ? input.interfaces[cell.joint].lay : none);
    cell.slopes = {shape.gradients() * axes[0], shape.gradients() * axes[1]};
  }
}

} // namespace

Simplex FlowMesh::shape(const Cell &cell) const {
  Simplex simplex{.count = corners};
  for (std::size_t c = 0; c < corners; ++c)
    simplex.corners[c] = nodes[cell.nodes[c]];
  return simplex;
}

bool FlowMesh::wets(std::size_t joint) const {
  return std::ranges::any_of(patches, [&](const Patch &patch) {
    return !patch.boundaries.empty() && patch.joints.contains(joint);
  });
}

bool FlowMesh::passes_fluid(std::size_t joint) const {
  return std::ranges::any_of(patches, [&](const Patch &patch) {
    return patch.passes_fluid && patch.joints.contains(joint);
  });
}

FlowMesh make_flow_mesh(const PreparedMesh &whole, const Case &input,
                        const std::vector<Joint> &joints, Log &log) {
  FlowMesher mesher(whole, input);
  check_pushed_once(whole, input, log);
  for (std::size_t joint = 0; joint < joints.size(); ++joint)
    if (!joints[joint].input.is_tie)
      mesher.add_joint(joint, joints[joint].interface().sense() > 0 ? 0 : 1);
  mesher.splice();
  mesher.find_patches();
  mark_ways_through(mesher.mesh, input);
  mesher.turn_to_the_lay();
  return std::move(mesher.mesh);
}

} // namespace asperity::driver
