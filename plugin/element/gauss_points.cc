// On faces that match node for node, a Gauss point's row is the shape functions of its face on one
// side, and the same with a minus on the other.
#include "plugin/element/pairing.h"

namespace asperity::detail {
namespace {

/// Three points of a triangle with the barycentric coordinates (a, a, 1 - 2a) in turn.
struct Orbit {
  double a, weight;
};

/// Degree + 1 points along an axis; on triangles Strang and Fix's symmetric rules of 3 and 6.
std::vector<QuadraturePoint> rule_for(const Basis &basis) {
  if (basis.family != Family::simplex || basis.degree > 2)
    return gauss_rule(basis.dimension, basis.family, basis.degree + 1);
  const std::vector<Orbit> three_points = {{1.0 / 6, 1.0 / 6}};
  const std::vector<Orbit> six_points = {{0.445948490915964886, 0.111690794839005733},
                                         {0.091576213509770743, 0.054975871827660934}};
  const std::vector<Orbit> &orbits = basis.degree == 1 ? three_points : six_points;
  std::vector<QuadraturePoint> rule;
  for (const auto &[a, weight] : orbits)
    for (const Vector3 &reference : {Vector3{a, a, 0}, {1 - 2 * a, a, 0}, {a, 1 - 2 * a, 0}})
      rule.push_back({reference, weight});
  return rule;
}

} // namespace

std::vector<PointOnFace> gauss_points(const std::vector<FacePair> &pairs, int dimension,
                                      const InterfaceSettings &settings) {
  std::vector<PointOnFace> points;
  for (const auto &[own, other] : pairs) {
    const std::size_t n = own->nodes.size();
    std::vector<double> values(n);
    for (const QuadraturePoint &rule : rule_for(*own->basis)) {
      const Basis::Sample at = own->sample(rule.reference);
      const Vector3 normal = own->normal(at);
      own->basis->evaluate(rule.reference, values);
      const Vector3 smooth_normal = normalised(own->smooth_normal(at.position, normal));
      IntegrationPoint point{at.position, 0, frame_of(smooth_normal, dimension)};
      point.place = at.position;
      point.row.resize(2 * n);
      point.own_terms = n;
      point.face_size = own->size;
      Vector3 opposite = at.position;
      for (std::size_t a = 0; a < n; ++a) {
        const Face::Node &node = own->nodes[a];
        const Face::Node &facing = *twin(*other, node.position);
        point.row[a] = {node.dofs, values[a]};
        point.row[n + a] = {facing.dofs, -values[a]};
        opposite += values[a] * (facing.position - node.position);
      }
      const Contribution sample =
          contribution(at.position, opposite, point.frame[2], rule.weight * norm(normal), settings);
      point.weight = sample.weight;
      point.initial_gap = sample.gap;
      point.meshed_gap = sample.meshed_gap;
      points.push_back({std::move(point), own});
    }
  }
  return points;
}

} // namespace asperity::detail
