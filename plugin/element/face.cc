#include "plugin/element/face.h"

#include "base/archive.h"

#include <algorithm>
#include <map>

namespace asperity::detail {
namespace {

/// Normals that differ by less than this belong to one plane.
constexpr double least_turn = 1e-10;

/// Faces of one shape and number of nodes share their basis.
using Bases = std::map<std::pair<Family, std::size_t>, std::shared_ptr<const Basis>>;

void find_geometry(Face &face, int dimension, Bases &bases) {
  std::vector<Vector3> references, positions;
  Box box;
  for (const Face::Node &node : face.nodes) {
    references.push_back(node.reference);
    positions.push_back(node.position);
    box.add(node.position);
  }
  auto &basis = bases[{face.family, face.nodes.size()}];
  if (!basis)
    basis = std::make_shared<const Basis>(dimension - 1, face.family, references);
  face.basis = basis;
  face.shape = basis->fit(positions);
  face.size = box.diagonal();

  const Basis::Sample at = face.sample(basis->middle());
  face.centre = at.position;
  const Vector3 normal = normalised(face.normal(at));
  double mean_height = 0;
  for (const Vector3 &node : face.cell) {
    const double height = dot(normal, node - face.centre);
    mean_height += height;
    face.thickness = std::max(face.thickness, std::abs(height));
  }
  face.outward = mean_height < 0 ? 1 : -1;
}

/// Facets of length h that meet at the angle a sag by h a / 8 from the circle through their nodes.
void estimate_sag(std::vector<Face> &faces) {
  std::map<std::uint64_t, std::vector<std::pair<Face *, Vector3>>> meeting;
  for (Face &face : faces)
    for (const Face::Node &node : face.nodes)
      meeting[node.dofs[0]].emplace_back(&face,
                                         normalised(face.normal(face.sample(node.reference))));
  for (const auto &[node, around] : meeting)
    for (const auto &[face, normal] : around)
      for (const auto &[other, other_normal] : around) {
        const Vector3 turn = other_normal - normal;
        if (dot(normal, other_normal) < smooth_cosine || norm(turn) < least_turn)
          continue;
        double reach = 0; // the face's extent in the direction of the bend
        for (const Face::Node &a : face->nodes)
          reach = std::max(reach, 2 * std::abs(dot(a.position - face->centre, turn)));
        face->sag = std::max(face->sag, reach / 8 / face->basis->degree);
      }
}

} // namespace

std::string pack_faces(const std::vector<Face> &faces) {
  ByteWriter out;
  for (const Face &face : faces) {
    out.put_list(face.nodes);
    out.put(face.family);
    out.put_list(face.cell);
  }
  return std::move(out.bytes);
}

std::vector<Face> unpack_faces(const std::vector<std::string> &packed, int dimension) {
  std::vector<Face> faces;
  Bases bases;
  for (const std::string &bytes : packed)
    for (ByteReader in(bytes, "faces"); in.remaining() > 0;) {
      Face &face = faces.emplace_back();
      face.nodes = in.get_list<Face::Node>();
      face.family = in.get<Family>();
      face.cell = in.get_list<Vector3>();
      find_geometry(face, dimension, bases);
    }
  // Saved histories list their points in the order that follows from this one.
  std::sort(faces.begin(), faces.end(),
            [](const Face &a, const Face &b) { return a.centre < b.centre; });
  estimate_sag(faces);
  return faces;
}

} // namespace asperity::detail
