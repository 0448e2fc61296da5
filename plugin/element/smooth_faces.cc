// A quadric is fitted to the corners of a facet and of two rings of its neighbours. In the frame of
// its own normal it is w = a + b s + c t + q(s, t) + k w^2, where k is the greater principal value
// of q. That is exact for circles, cylinders and spheres. Only its quadratic part is kept, since
// the smooth face is made to pass through the facet's own corners.
#include "plugin/element/smooth_faces.h"

#include "plugin/element/facet.h"

#include <Eigen/Dense>

#include <map>
#include <numbers>
#include <optional>
#include <set>

namespace asperity::detail {
namespace {

/// A fit stands for a smooth face if it misses the corners by less than this share of the sag.
constexpr double greatest_misfit = 0.5;
/// About this share of the misfit, which is that of two rings, is left within the facet itself.
constexpr double misfit_within_facet = 0.1;
/// The gap is measured along a facet's normal, which leaves this times the sag and the turn
/// squared.
constexpr double slant_error = 0.3;
/// Corners lie in one plane if they leave it by less than this share of the facet's size.
constexpr double flat_round_off = 1e-9;
/// A curvature that the corners show less well than this, as across a single row, is taken as 0.
constexpr double least_visible_curvature = 1e-2;
/// Each pass takes the normal and k from the one before.
constexpr int fitting_passes = 4;

/// The face (x - origin)' bend (x - origin) + offset = normal . (x - origin).
struct Quadric {
  Vector3 origin{}, normal{};
  Matrix3 bend{};
  double offset = 0;
  double misfit = 0;

  double distance(const Vector3 &position) const {
    const Vector3 arm = position - origin;
    return offset + quadratic_form(bend, arm) - dot(normal, arm);
  }
};

Vector3 normal_in_middle(const Face &face) {
  return normalised(face.normal(face.sample(face.basis->middle())));
}

class Neighbours {
public:
  explicit Neighbours(const std::vector<Face> &faces) : faces(faces) {
    for (std::size_t f = 0; f < faces.size(); ++f) {
      normals.push_back(normal_in_middle(faces[f]));
      for (const Face::Node *corner : faces[f].corners())
        at_node[corner->dofs[0]].push_back(f);
    }
  }

  /// These faces, and those that meet one of them smoothly.
  std::set<std::size_t> around(const std::set<std::size_t> &inner) const {
    std::set<std::size_t> found = inner;
    for (const std::size_t f : inner)
      for (const Face::Node *corner : faces[f].corners())
        for (const std::size_t other : at_node.at(corner->dofs[0]))
          if (dot(normals[f], normals[other]) > smooth_cosine)
            found.insert(other);
    return found;
  }

  std::vector<Vector3> corners_of(const std::set<std::size_t> &some) const {
    std::set<Vector3> positions;
    for (const std::size_t f : some)
      for (const Face::Node *corner : faces[f].corners())
        positions.insert(corner->position);
    return {positions.begin(), positions.end()};
  }

  std::vector<Vector3> nodes_of(const std::set<std::size_t> &some) const {
    std::set<Vector3> positions;
    for (const std::size_t f : some)
      for (const Face::Node &node : faces[f].nodes)
        positions.insert(node.position);
    return {positions.begin(), positions.end()};
  }

private:
  const std::vector<Face> &faces;
  std::vector<Vector3> normals;
  std::map<std::uint64_t, std::vector<std::size_t>> at_node;
};

/// One pass, with lengths in the facet's size. False if the corners are too few to check the fit.
bool improve(Quadric &quadric, double &greater, const std::vector<Vector3> &corners, double size,
             int dimension) {
  const Matrix3 frame = frame_of(quadric.normal, dimension);
  const auto count = Eigen::Index(corners.size());
  Eigen::MatrixXd linear(count, dimension);
  Eigen::MatrixXd quadratic(count, 3);
  Eigen::VectorXd heights(count);
  for (Eigen::Index n = 0; n < count; ++n) {
    const Vector3 arm = (1 / size) * (corners[n] - quadric.origin);
    const double s = dot(arm, frame[0]);
    const double t = dot(arm, frame[1]);
    const double w = dot(arm, frame[2]);
    linear.row(n) = Eigen::RowVector3d(1, s, t).head(dimension);
    quadratic.row(n) << s * s, std::numbers::sqrt2 * s * t, t * t;
    heights(n) = w - greater * w * w;
  }

  // The plane is fitted first, so that a curvature which does not show takes nothing from it.
  const auto plane = linear.colPivHouseholderQr();
  const Eigen::MatrixXd curved = quadratic - linear * plane.solve(quadratic);
  Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> bending(count, 3);
  bending.setThreshold(least_visible_curvature);
  bending.compute(curved);
  if (count <= dimension + bending.rank())
    return false;
  const Eigen::Vector3d q = bending.solve(heights);
  const Eigen::VectorXd tilt = plane.solve(heights - quadratic * q);

  const double mixed = q(1) / std::numbers::sqrt2;
  const Matrix3 local = {{{q(0), mixed, 0}, {mixed, q(2), 0}, {0, 0, greater}}};
  quadric.bend = {};
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j < 3; ++j)
      for (std::size_t c = 0; c < 3; ++c)
        quadric.bend[c] += local[i][j] / size * frame[i][c] * frame[j];
  quadric.offset = size * tilt(0);
  quadric.misfit = size * (heights - quadratic * q - linear * tilt).norm() / std::sqrt(count);
  for (int axis = 1; axis < dimension; ++axis)
    quadric.normal += -tilt(axis) * frame.at(axis - 1);
  quadric.normal = normalised(quadric.normal);

  const double mean = (q(0) + q(2)) / 2;
  greater = mean + std::copysign(std::hypot((q(0) - q(2)) / 2, mixed), mean);
  return true;
}

/// How far the smooth face stands off the facet's middle or the middle of a side.
double sag_under(const Face &face, const Matrix3 &bend) {
  double sag = 0;
  for (const Face::Node *a : face.corners())
    for (const Face::Node *b : face.corners())
      sag = std::max(sag, std::abs(quadratic_form(bend, a->position - b->position)) / 4);
  return sag;
}

std::optional<Quadric> fit_around(const Face &face, const std::vector<Vector3> &corners) {
  Quadric quadric{face.centre, normal_in_middle(face)};
  const auto is_in_plane = [&](const Vector3 &corner) {
    return std::abs(quadric.distance(corner)) < flat_round_off * face.size;
  };
  if (std::all_of(corners.begin(), corners.end(), is_in_plane))
    return quadric;

  double greater = 0;
  for (int pass = 0; pass < fitting_passes; ++pass)
    if (!improve(quadric, greater, corners, face.size, face.basis->dimension + 1))
      return std::nullopt;
  if (quadric.misfit > greatest_misfit * sag_under(face, quadric.bend))
    return std::nullopt;
  return quadric;
}

/// Where a plane runs into a fillet, a facet takes the face of a neighbour that it lies on.
std::optional<Quadric> borrow(const Face &face, const std::set<std::size_t> &near,
                              const std::vector<std::optional<Quadric>> &fits) {
  std::optional<Quadric> best;
  for (const std::size_t other : near) {
    if (!fits[other])
      continue;
    Quadric candidate = *fits[other];
    for (const Face::Node *corner : face.corners())
      candidate.misfit = std::max(candidate.misfit, std::abs(candidate.distance(corner->position)));
    if (!best || candidate.misfit < best->misfit)
      best = candidate;
  }
  if (best && best->misfit > std::max(greatest_misfit * sag_under(face, best->bend),
                                      flat_round_off * face.size))
    return std::nullopt;
  return best;
}

/// A curved face is left as it is. Its sag is how far it leaves the quadric between its nodes.
void measure_curved(Face &face, const std::vector<Vector3> &nodes_around) {
  const std::optional<Quadric> quadric = fit_around(face, nodes_around);
  if (!quadric)
    return;
  const Basis &basis = *face.basis;
  std::vector<double> weights(face.nodes.size());
  double sag = 0;
  for (const QuadraturePoint &point : gauss_rule(basis.dimension, basis.family, basis.degree + 2)) {
    basis.evaluate(point.reference, weights);
    double distance = quadric->distance(face.sample(point.reference).position);
    for (std::size_t a = 0; a < weights.size(); ++a)
      distance -= weights[a] * quadric->distance(face.nodes[a].position);
    sag = std::max(sag, std::abs(distance));
  }
  face.sag = std::min(face.sag, sag);
}

} // namespace

void smooth_faces(std::vector<Face> &faces) {
  if (std::none_of(faces.begin(), faces.end(), [](const Face &face) { return face.sag > 0; }))
    return;
  const Neighbours neighbours(faces);
  std::vector<std::optional<Quadric>> fits(faces.size());
  for (std::size_t f = 0; f < faces.size(); ++f)
    if (faces[f].is_straight)
      fits[f] =
          fit_around(faces[f], neighbours.corners_of(neighbours.around(neighbours.around({f}))));

  for (std::size_t f = 0; f < faces.size(); ++f) {
    if (!faces[f].is_straight)
      measure_curved(faces[f], neighbours.nodes_of(neighbours.around({f})));
    std::optional<Quadric> fit = fits[f];
    if (!fit && faces[f].is_straight)
      fit = borrow(faces[f], neighbours.around(neighbours.around({f})), fits);
    if (!fit)
      continue;
    faces[f].bend = fit->bend;
    const double sag = sag_under(faces[f], fit->bend);
    const double turn = 8 * sag / faces[f].size; // from one facet to the next
    faces[f].sag = misfit_within_facet * fit->misfit + slant_error * sag * turn * turn;
  }
}

} // namespace asperity::detail
