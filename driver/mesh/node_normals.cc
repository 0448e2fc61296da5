// A node's normal is the mean of its faces' normals there. Each counts by one over its size, which
// is exact for nodes on a circle at any spacing (Max, J. Graphics Tools 4, 1999).
#include "mesh/node_normals.h"

#include <map>

namespace asperity::driver {
namespace {

/// Normals with a smaller cosine between them, beyond 32 degrees, meet at an edge of the part.
constexpr double crease_cosine = 0.85;

/// Coordinates with seven digits leave this much doubt in the normal of a small face.
constexpr double least_doubt = 1e-3;

struct FaceAtNode {
  std::size_t face;
  Vector3 normal;
  double weight;
};

/// The faces at a node that are one smooth side of it.
struct SmoothSide {
  Node node;
  std::vector<FaceAtNode> faces;
  Vector3 sum{};
};

std::vector<SmoothSide> smooth_sides(const Mesh &mesh, const Neighbourhood &near,
                                     const Group &group) {
  std::vector<SmoothSide> sides;
  std::multimap<Node, std::size_t> by_node;
  const auto side_for = [&](Node node, const Vector3 &normal) -> SmoothSide & {
    for (auto [at, end] = by_node.equal_range(node); at != end; ++at)
      if (dot(normalised(sides[at->second].sum), normal) > crease_cosine)
        return sides[at->second];
    by_node.emplace(node, sides.size());
    return sides.emplace_back(SmoothSide{node});
  };

  for (std::size_t f = 0; f < group.elements.size(); ++f) {
    const Element &face = group.elements[f];
    const double outward = mesh.outward(face, mesh.cells[near.cells_with(face).at(0)]);
    const std::vector<Vector3> shape = mesh.shape(face);
    const double weight =
        1 / norm(mesh.nodes[face.nodes[face.corners() / 2]] - mesh.nodes[face.nodes[0]]);
    for (std::size_t a = 0; a < face.nodes.size(); ++a) {
      Vector3 normal = face.basis->sample(face.basis->nodes[a], shape).normal(mesh.dimension - 1);
      if (face.basis->degree == 1 || !(norm(normal) > 0))
        normal = mesh.normal(face);
      normal = outward * normalised(normal);
      SmoothSide &side = side_for(face.nodes[a], normal);
      side.faces.push_back({f, normal, weight});
      side.sum += weight * normal;
    }
  }
  return sides;
}

} // namespace

std::vector<NodeNormal> node_normals(const Mesh &mesh, const Neighbourhood &near,
                                     const Group &faces) {
  const std::vector<SmoothSide> sides = smooth_sides(mesh, near, faces);
  std::vector<double> tilts(faces.elements.size());
  for (const SmoothSide &side : sides)
    for (const FaceAtNode &at : side.faces)
      tilts[at.face] = std::max(tilts[at.face], norm(at.normal - normalised(side.sum)));

  // At the group's rim the normal is a single facet's, and is off by about that facet's tilt.
  std::vector<NodeNormal> normals;
  for (const SmoothSide &side : sides) {
    double tilt = 0;
    for (const FaceAtNode &at : side.faces)
      tilt = std::max(tilt, tilts[at.face]);
    normals.push_back({side.node, normalised(side.sum), least_doubt + 2 * tilt});
  }
  return normals;
}

} // namespace asperity::driver
