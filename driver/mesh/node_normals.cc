// A node's normal is that of the smooth face that its faces stand for, also at the group's rim.
// Where they stand for none it is the mean of theirs. Each then counts by one over its size, which
// is exact for nodes on a circle at any spacing (Max, J. Graphics Tools 4, 1999).
#include "mesh/node_normals.h"

#include "base/disjoint_sets.h"
#include "base/geometry/principal_axes.h"
#include "base/geometry/rotation.h"
#include "base/geometry/smooth_surface.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// Coordinates with seven digits leave this much doubt in the normal of a small face.
constexpr double least_doubt = 1e-3;

/// A face is straight if its normals differ by less than this, and a group flat if all its do.
constexpr double normal_round_off = 1e-7;

struct FaceAtNode {
  std::size_t face;
  Vector3 normal;
};

/// The faces at a node that are one smooth side of it.
struct SmoothSide {
  Node node;
  std::vector<FaceAtNode> faces;
};

struct Faces {
  std::vector<Tile> tiles;
  std::map<Node, std::vector<FaceAtNode>> at_node;
};

void add_face(const Mesh &mesh, const Element &face, double outward, Faces &faces) {
  const std::vector<Vector3> shape = mesh.shape(face);
  Tile tile{.nodes = mesh.positions(face),
            .centre = face.basis->sample(face.basis->middle(), shape).position,
            .normal = outward * mesh.normal(face)};
  tile.size = diameter(tile.nodes);
  const Basis &linear = corner_basis(*face.basis);
  const std::vector<Vector3> flat = linear.fit(std::span(tile.nodes).first(face.corners()));
  for (std::size_t a = 0; a < face.nodes.size(); ++a) {
    const Vector3 &reference = face.basis->nodes[a];
    const Vector3 own = face.basis->sample(reference, shape).normal(mesh.dimension - 1);
    const Vector3 normal =
        face.basis->degree == 1 || !(norm(own) > 0) ? tile.normal : outward * normalised(own);
    faces.at_node[face.nodes[a]].push_back({faces.tiles.size(), normal});
    if (a < face.corners())
      tile.corners.push_back({face.nodes[a], tile.nodes[a], normal});
    else if (norm(linear.sample(reference, flat).position - tile.nodes[a]) >
             normal_round_off * tile.size)
      tile.is_straight = false;
  }
  faces.tiles.push_back(std::move(tile));
}

std::vector<SmoothSide> smooth_sides(const Faces &faces) {
  std::vector<SmoothSide> sides;
  for (const auto &[node, around] : faces.at_node) {
    DisjointSets joined(around.size());
    for (std::size_t a = 0; a < around.size(); ++a)
      for (std::size_t b = 0; b < a; ++b)
        if (dot(around[a].normal, around[b].normal) > crease_cosine)
          joined.join(a, b);
    std::map<std::size_t, std::vector<FaceAtNode>> by_root;
    for (std::size_t a = 0; a < around.size(); ++a)
      by_root[joined.root(a)].push_back(around[a]);
    for (auto &[root, own] : by_root)
      sides.push_back({node, std::move(own)});
  }
  return sides;
}

Vector3 mean_normal(const SmoothSide &side, const Vector3 &position, const Faces &faces,
                    const std::optional<SmoothSurface> &surface) {
  Vector3 sum{};
  for (const auto &[face, own] : side.faces) {
    const bool is_fitted = surface && surface->under(face);
    const Vector3 normal = is_fitted ? normalised(surface->under(face)->gradient(position)) : own;
    sum += (1 / faces.tiles[face].size) * normal;
  }
  return normalised(sum);
}

bool has_kink(const SmoothSide &side) {
  return std::ranges::any_of(side.faces, [&](const FaceAtNode &at) {
    return norm(at.normal - side.faces[0].normal) > normal_round_off;
  });
}

/// Along the face, it is the matrix that gives the changes of the normal towards the neighbours, by
/// least squares. Across the face it is the greater principal curvature, as on a sphere.
Matrix3 curvature_at(const PlacedNormal &own, const std::vector<const PlacedNormal *> &neighbours,
                     int dimension) {
  constexpr double least_seen_share = 1e-10;
  const Matrix3 frame = frame_of(own.direction, dimension);
  Gram gram(3); // of the entries 00, 01 and 11
  Vector3 moments{};
  double greatest_turn = 0;
  for (const PlacedNormal *other : neighbours) {
    const Vector3 way = frame * (other->place - own.place);
    const Vector3 turn = frame * (other->direction - own.direction);
    greatest_turn = std::max(greatest_turn, norm(turn));
    const std::array<Vector3, 2> rows = {{{way[0], way[1], 0}, {0, way[0], way[1]}}};
    for (std::size_t i = 0; i < rows.size(); ++i) {
      gram.add(rows[i]);
      moments += turn[i] * rows[i];
    }
  }
  if (greatest_turn < least_doubt)
    return {};
  const std::vector<double> s = solve_along(gram.axes_above(least_seen_share), moments);
  const double mean = (s[0] + s[2]) / 2;
  const double across = mean + std::copysign(std::hypot(s[0] - mean, s[1]), mean);
  return transposed(frame) * Matrix3{{{s[0], s[1], 0}, {s[1], s[2], 0}, {0, 0, across}}} * frame;
}

} // namespace

std::vector<NodeNormal> node_normals(const Mesh &mesh, const Neighbourhood &near,
                                     const Group &group, const std::vector<Mirror> &mirrors) {
  Faces faces;
  for (const Element &face : group.elements)
    add_face(mesh, face, mesh.outward(face, mesh.cells[near.cells_with(face).at(0)]), faces);
  const std::vector<SmoothSide> sides = smooth_sides(faces);
  std::optional<SmoothSurface> surface;
  if (std::ranges::any_of(sides, has_kink))
    surface.emplace(faces.tiles, SmoothSurface::Settings{.dimension = mesh.dimension,
                                                         .crease_cosine = crease_cosine,
                                                         .divisions = mesh.divisions,
                                                         .mirrors = mirrors});

  std::vector<PlacedNormal> placed;
  placed.reserve(sides.size());
  for (const SmoothSide &side : sides) {
    const Vector3 &position = mesh.nodes[side.node];
    Vector3 normal = mean_normal(side, position, faces, surface);
    for (const Mirror &mirror : mirrors) {
      const Vector3 image = mirror.image_of_direction(normal);
      if (surface && mirror.has(position, faces.tiles[side.faces[0].face].size) &&
          dot(normal, image) > crease_cosine)
        normal = normalised(normal + image);
    }
    placed.push_back({side.faces[0].face, position, normal, double(side.faces.size())});
  }
  if (surface)
    surface->free_own_motions(placed);

  std::vector<double> tilts(faces.tiles.size());
  for (std::size_t k = 0; k < sides.size(); ++k)
    for (const auto &[face, normal] : sides[k].faces)
      tilts[face] = std::max(tilts[face], norm(normal - placed[k].direction));
  std::vector<std::vector<const PlacedNormal *>> on_face(faces.tiles.size());
  for (std::size_t k = 0; k < sides.size(); ++k)
    for (const FaceAtNode &at : sides[k].faces)
      on_face[at.face].push_back(&placed[k]);

  std::vector<NodeNormal> normals;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    double tilt = 0;
    std::vector<const PlacedNormal *> neighbours;
    for (const FaceAtNode &at : sides[k].faces) {
      tilt = std::max(tilt, tilts[at.face]);
      neighbours.insert(neighbours.end(), on_face[at.face].begin(), on_face[at.face].end());
    }
    normals.push_back({sides[k].node, placed[k].direction, least_doubt + 2 * tilt,
                       curvature_at(placed[k], neighbours, mesh.dimension)});
  }
  return normals;
}

} // namespace asperity::driver
