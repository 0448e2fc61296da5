// A seam inside a fused mesh has no sides until we give it some. Faces that share an edge are
// turned to agree, which makes patches. Each patch is then turned as a whole: so that a body stays
// on the side where it already is, or else so that the patch looks the same way as the first.
#include "mesh/seam_sides.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>
#include <climits>
#include <map>
#include <set>

namespace asperity::driver {
namespace {

/// Normals with a greater cosine between them, within 26 degrees, look the same way.
constexpr double parallel_cosine = 0.9;

/// A face inside the mesh. The normal that its nodes give points from `cells[0]` to `cells[1]`.
struct InnerFace {
  const Element *face;
  std::array<std::size_t, 2> cells;
  bool is_turned = false; ///< cells[1] is on the first side

  std::size_t cell_on(std::size_t side) const { return cells.at(is_turned ? 1 - side : side); }
};

struct SeamFaces {
  std::vector<InnerFace> inner;
  Sides outer;
};

using BodySets = std::array<std::set<int>, 2>; ///< by side

/// One group on the outside of the mesh must lie on two bodies, which are then its sides.
Sides share_out_by_body(const Mesh &mesh, const Seam &seam, const std::vector<CellFace> &faces,
                        const std::vector<int> &precedence) {
  std::set<int> bodies;
  for (const CellFace &entry : faces)
    bodies.insert(mesh.cells[entry.cell].body);
  if (bodies.size() != 2)
    fail("{} names only {}, which lies on the outside of the mesh. Name both faces, or one group "
         "inside a fused mesh.",
         seam.subject, quote(seam.groups[0]->label()));
  const int first = *std::min_element(bodies.begin(), bodies.end(),
                                      [&](int a, int b) { return precedence[a] < precedence[b]; });
  Sides sides;
  for (const CellFace &entry : faces)
    sides.at(mesh.cells[entry.cell].body == first ? 0 : 1).push_back(entry);
  return sides;
}

SeamFaces collect_faces(const Mesh &mesh, const Neighbourhood &near, const Seam &seam,
                        const std::vector<int> &precedence) {
  SeamFaces faces;
  std::array<std::set<std::vector<Node>>, 2> inner_keys; // by group
  for (std::size_t g = 0; g < seam.groups.size(); ++g)
    for (const Element &face : seam.groups[g]->elements) {
      std::vector<std::size_t> cells = near.cells_with(face);
      if (cells.size() == 1)
        faces.outer.at(g).push_back({cells[0], face});
      if (cells.size() != 2)
        continue;
      inner_keys.at(g).insert(face.key());
      if (mesh.outward(face, mesh.cells[cells[0]]) < 0)
        std::swap(cells[0], cells[1]);
      if (g == 0)
        faces.inner.push_back({&face, {cells[0], cells[1]}});
    }
  if (seam.groups.size() == 2 && inner_keys[0] != inner_keys[1])
    fail("{} names faces inside a fused mesh that only one of its two groups has. Name that seam "
         "alone, as one group.",
         seam.subject);
  if (seam.groups.size() == 1 && !faces.outer[0].empty())
    faces.outer = share_out_by_body(mesh, seam, faces.outer[0], precedence);
  return faces;
}

Sides to_sides(const SeamFaces &faces) {
  Sides sides;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    for (const InnerFace &inner : faces.inner)
      sides[side].push_back({inner.cell_on(side), *inner.face});
    sides[side].insert(sides[side].end(), faces.outer[side].begin(), faces.outer[side].end());
  }
  return sides;
}

/// A face's edge, or in 2D its end. Neighbours whose normals agree pass it in opposite senses.
struct Rim {
  std::array<Node, 2> ends; ///< sorted
  bool sense;
};

std::vector<Rim> rims_of(const Element &face) {
  const std::vector<Node> &nodes = face.nodes;
  if (face.basis->dimension == 1)
    return {{{nodes[0], nodes[0]}, false}, {{nodes[1], nodes[1]}, true}};
  std::vector<Rim> rims;
  for (std::size_t k = 0; k < face.corners(); ++k) {
    const Node from = nodes[k];
    const Node to = nodes[(k + 1) % face.corners()];
    rims.push_back({{std::min(from, to), std::max(from, to)}, from < to});
  }
  return rims;
}

using Patch = std::vector<InnerFace *>;

/// Turns each face to agree with its neighbours. Where more than two meet, none is a neighbour.
std::vector<Patch> grow_patches(std::vector<InnerFace> &faces) {
  struct Passing {
    InnerFace *face;
    bool sense;
  };
  std::map<std::array<Node, 2>, std::vector<Passing>> at_rim;
  for (InnerFace &face : faces)
    for (const Rim &rim : rims_of(*face.face))
      at_rim[rim.ends].push_back({&face, rim.sense});

  std::vector<Patch> patches;
  std::set<const InnerFace *> reached;
  for (InnerFace &seed : faces) {
    if (!reached.insert(&seed).second)
      continue;
    Patch patch{&seed};
    for (std::size_t next = 0; next < patch.size(); ++next)
      for (const Rim &rim : rims_of(*patch[next]->face)) {
        const std::vector<Passing> &meeting = at_rim[rim.ends];
        for (const auto &[neighbour, sense] : meeting) {
          if (meeting.size() != 2 || !reached.insert(neighbour).second)
            continue;
          const bool disagrees = sense == rim.sense;
          neighbour->is_turned = patch[next]->is_turned != disagrees;
          patch.push_back(neighbour);
        }
      }
    patches.push_back(std::move(patch));
  }
  return patches;
}

/// Turns patches one after another, each to fit those before it.
class PatchTurner {
public:
  PatchTurner(const Mesh &mesh, const Sides &outer, const std::vector<int> &precedence)
      : mesh(mesh), precedence(precedence) {
    for (std::size_t side = 0; side < outer.size(); ++side)
      for (const CellFace &entry : outer[side])
        settled[side].insert(mesh.cells[entry.cell].body);
  }

  void turn_all(std::vector<Patch> patches) {
    // The patch on the foremost body sets the sides for all.
    const auto foremost = [&](const Patch &patch) {
      const BodySets bodies = bodies_of(patch);
      return std::min(precedence_of(bodies[0]), precedence_of(bodies[1]));
    };
    std::ranges::stable_sort(patches, {}, foremost);

    while (!patches.empty()) {
      const auto with_known_body =
          std::find_if(patches.begin(), patches.end(),
                       [&](const Patch &patch) { return agreement(patch) != 0; });
      const auto next = with_known_body == patches.end() ? patches.begin() : with_known_body;
      settle(*next);
      patches.erase(next);
    }
  }

private:
  /// The bodies that a patch has on one side only.
  BodySets bodies_of(const Patch &patch) const {
    BodySets all;
    for (const InnerFace *face : patch)
      for (std::size_t side = 0; side < all.size(); ++side)
        all[side].insert(mesh.cells[face->cell_on(side)].body);
    BodySets own = all;
    for (std::size_t side = 0; side < all.size(); ++side)
      std::erase_if(own[side], [&](int body) { return all[1 - side].contains(body); });
    return own;
  }

  /// The bodies that are on the side where they were met before, less those on the other.
  int agreement(const Patch &patch) const {
    const BodySets bodies = bodies_of(patch);
    int votes = 0;
    for (std::size_t side = 0; side < bodies.size(); ++side)
      for (const int body : bodies[side])
        votes += int(settled[side].contains(body)) - int(settled[1 - side].contains(body));
    return votes;
  }

  Vector3 normal_of(const Patch &patch) const {
    return (patch[0]->is_turned ? -1.0 : 1.0) * mesh.normal(*patch[0]->face);
  }

  int precedence_of(const std::set<int> &bodies) const {
    int lowest = INT_MAX;
    for (const int body : bodies)
      lowest = std::min(lowest, precedence[body]);
    return lowest;
  }

  bool must_turn(const Patch &patch) const {
    if (const int votes = agreement(patch))
      return votes < 0;
    const double cosine = first_normal ? dot(normal_of(patch), *first_normal) : 0;
    if (std::abs(cosine) > parallel_cosine)
      return cosine < 0;
    const BodySets bodies = bodies_of(patch);
    return precedence_of(bodies[1]) < precedence_of(bodies[0]);
  }

  void settle(const Patch &patch) {
    if (must_turn(patch))
      for (InnerFace *face : patch)
        face->is_turned = !face->is_turned;
    const BodySets bodies = bodies_of(patch);
    for (std::size_t side = 0; side < bodies.size(); ++side)
      settled[side].insert(bodies[side].begin(), bodies[side].end());
    if (!first_normal)
      first_normal = normal_of(patch);
  }

  const Mesh &mesh;
  const std::vector<int> &precedence;
  BodySets settled;
  std::optional<Vector3> first_normal;
};

} // namespace

Sides find_sides(const Mesh &mesh, const Neighbourhood &near, const Seam &seam,
                 const std::vector<int> &precedence_of_bodies) {
  SeamFaces faces = collect_faces(mesh, near, seam, precedence_of_bodies);
  PatchTurner(mesh, faces.outer, precedence_of_bodies).turn_all(grow_patches(faces.inner));
  return to_sides(faces);
}

Sides find_sides_of_version_1(const Mesh &mesh, const Neighbourhood &near, const Seam &seam,
                              const std::vector<int> &precedence_of_bodies) {
  SeamFaces faces = collect_faces(mesh, near, seam, precedence_of_bodies);
  const Vector3 first_normal = mesh.normal(seam.groups[0]->elements[0]);
  for (InnerFace &inner : faces.inner) {
    const int behind = mesh.cells[inner.cells[0]].body;
    const int ahead = mesh.cells[inner.cells[1]].body;
    const bool looks_back = dot(mesh.normal(*inner.face), first_normal) < -parallel_cosine;
    inner.is_turned = behind == ahead ? looks_back : ahead < behind;
  }
  return to_sides(faces);
}

} // namespace asperity::driver
