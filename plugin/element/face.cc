#include "plugin/element/face.h"

#include "base/archive.h"
#include "base/geometry/principal_axes.h"

#include <algorithm>
#include <map>
#include <utility>

namespace asperity::detail {
namespace {

/// Normals that differ by less than this belong to one plane.
constexpr double least_turn = 1e-10;

/// A mid node lies on a straight side if it leaves it by less than this share of the face's size.
constexpr double straight_round_off = 1e-7;

bool is_corner(const Face::Node &node) {
  constexpr double round_off = 1e-9;
  const auto is_whole = [](double x) { return std::abs(x - std::round(x)) < round_off; };
  return is_whole(node.reference[0]) && is_whole(node.reference[1]);
}

/// A corner's linear or bilinear function.
double corner_weight(const Face &face, const Face::Node &corner, const Vector3 &reference) {
  const auto [s, t, unused] = reference;
  const double own_s = std::round(corner.reference[0]);
  const double own_t = std::round(corner.reference[1]);
  if (face.family == Family::simplex)
    return own_s + own_t == 0 ? 1 - s - t : own_s * s + own_t * t;
  return std::lerp(1 - s, s, own_s) * std::lerp(1 - t, t, own_t);
}

bool has_straight_sides(const Face &face) {
  const std::vector<const Face::Node *> corners = face.corners();
  return std::all_of(face.nodes.begin(), face.nodes.end(), [&](const Face::Node &node) {
    Vector3 offset{};
    for (const Face::Node *corner : corners)
      offset += corner_weight(face, *corner, node.reference) * (corner->position - node.position);
    return norm(offset) <= straight_round_off * face.size;
  });
}

/// Faces of one shape and number of nodes share their basis.
using Bases = std::map<std::pair<Family, std::size_t>, std::shared_ptr<const Basis>>;

void find_geometry(Face &face, int dimension, Bases &bases) {
  std::vector<Vector3> references, positions;
  for (Face::Node &node : face.nodes) {
    node.in_mesh = node.position;
    references.push_back(node.reference);
    positions.push_back(node.position);
  }
  auto &basis = bases[{face.family, face.nodes.size()}];
  if (!basis)
    basis = std::make_shared<const Basis>(dimension - 1, face.family, references);
  face.basis = basis;
  face.shape = basis->fit(positions);
  face.size = diameter(positions);
  face.is_straight = has_straight_sides(face);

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
        face->sag = std::max(face->sag, reach / 8 / (face->is_straight ? 1 : face->basis->degree));
      }
}

} // namespace

std::vector<const Face::Node *> Face::corners() const {
  std::vector<const Node *> found;
  for (const Node &node : nodes)
    if (is_corner(node))
      found.push_back(&node);
  return found;
}

/// A quadratic less its linear interpolation between the corners. That is d + k d^2 for the
/// distance d, where k is the quadric's term along its normal.
double Face::bulge(const Vector3 &reference) const {
  if (bend == Matrix3{})
    return 0;
  const Vector3 position = sample(reference).position;
  double sum = 0;
  for (const Node &node : nodes)
    if (is_corner(node))
      sum -= corner_weight(*this, node, reference) * quadratic_form(bend, node.position - position);
  if (!smooth)
    return sum;
  const double k = quadratic_form(bend, normalised(smooth->gradient(position)));
  return 2 * sum / (1 + std::sqrt(std::max(1 + 4 * k * sum, 0.0)));
}

/// The rigid turn that fits the nodes best is J^-1 times the sum of r x u, with their inertia J.
std::vector<Matrix3> Face::rotation_by_node() const {
  Vector3 mean{};
  for (const Node &node : nodes)
    mean += (1 / double(nodes.size())) * node.position;
  Gram inertia(3);
  for (const Node &node : nodes)
    for (const Vector3 &row : crossing(node.position - mean))
      inertia.add(row);
  constexpr double least_inertia = 1e-12; // in 2D a straight face has none about itself
  Matrix3 over_inertia{};
  for (const Gram::Axis &axis : inertia.axes_above(least_inertia))
    for (std::size_t row = 0; row < 3; ++row)
      over_inertia[row] += (axis.direction[row] / axis.value) * axis.in_space();

  std::vector<Matrix3> parts;
  parts.reserve(nodes.size());
  for (const Node &node : nodes)
    parts.push_back(over_inertia * crossing(node.position - mean));
  return parts;
}

std::vector<Vector3> Face::gradient_by_node() const {
  const Basis::Sample at = sample(basis->middle());
  const Vector3 across = basis->dimension == 2 ? at.tangents[1] : Vector3{0, 0, 1};
  const Matrix3 duals =
      transposed(inverse({at.tangents[0], across, cross(at.tangents[0], across)}));
  std::vector<Vector3> gradients;
  for (std::size_t a = 0; a < nodes.size(); ++a) {
    std::vector<Vector3> values(nodes.size());
    values[a][0] = 1;
    const Basis::Sample slopes = basis->sample(basis->middle(), basis->fit(values));
    gradients.push_back(slopes.tangents[0][0] * duals[0] + slopes.tangents[1][0] * duals[1]);
  }
  return gradients;
}

void Face::move(std::span<const Vector3> displacements) {
  const std::vector<Vector3> gradients = gradient_by_node();
  Matrix3 deformation{};
  if (basis->dimension == 1)
    deformation[2][2] = 1;
  std::vector<Vector3> positions;
  for (std::size_t a = 0; a < nodes.size(); ++a) {
    nodes[a].position += displacements[a];
    positions.push_back(nodes[a].position);
    deformation += outer(positions[a] - positions[0], gradients[a]);
  }
  rotation = rotation_in(deformation);
  shape_in_mesh = std::exchange(shape, basis->fit(positions));
  const Vector3 centre_in_mesh = std::exchange(centre, sample(basis->middle()).position);

  // The bulge stays as high as it was meshed, as it does while the point follows its faces.
  const Vector3 normal_in_mesh = normalised(normal(sample(basis->middle()))) * rotation;
  const Matrix3 back = inverse(deformation + outer(rotation * normal_in_mesh, normal_in_mesh));
  bend = transposed(back) * bend * back;
  if (!smooth)
    return;
  smooth->origin = centre + rotation * (smooth->origin - centre_in_mesh);
  smooth->normal = rotation * smooth->normal;
  smooth->bend = rotation * smooth->bend * transposed(rotation);
}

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
