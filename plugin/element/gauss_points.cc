// On faces that match node for node, a Gauss point's row is the shape functions of its face on one
// side, and the same with a minus on the other.
#include "plugin/element/pairing.h"

namespace asperity::detail {
namespace {

std::vector<QuadraturePoint> rule_for(const Basis &basis) {
  if (basis.degree > 2)
    return gauss_rule(basis.dimension, basis.family, basis.degree + 1);
  return symmetric_rule(basis.dimension, basis.family, basis.degree);
}

/// For a row that has the nodes of the own face, and then their twins.
PointMotion motion_of(const Face &own, const Face &other) {
  const std::size_t n = own.nodes.size();
  const std::vector<Vector3> gradients = own.gradient_by_node();
  PointMotion motion{std::vector<Vector3>(2 * n), std::vector<Vector3>(2 * n),
                     std::vector<Matrix3>(2 * n)};
  for (std::size_t a = 0; a < n; ++a) {
    motion.positions[a] = own.nodes[a].position;
    motion.positions[n + a] = twin(other, own.nodes[a].position)->position;
    motion.gradients[a] = 0.5 * gradients[a];
    motion.gradients[n + a] = motion.gradients[a];
  }
  return motion;
}

} // namespace

std::vector<PointOnFace> gauss_points(const std::vector<FacePair> &pairs, int dimension,
                                      const InterfaceSettings &settings) {
  std::vector<PointOnFace> points;
  for (const auto &[own, other] : pairs) {
    const std::size_t n = own->nodes.size();
    std::vector<double> values(n);
    const PointMotion motion = settings.large_deflection ? motion_of(*own, *other) : PointMotion();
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
      const Contribution sample = contribution(at.position, opposite - at.position, point.frame[2],
                                               rule.weight * norm(normal), settings);
      point.weight = sample.weight;
      point.initial_gap = sample.gap;
      point.meshed_gap = sample.meshed_gap;
      points.push_back({std::move(point), own, motion});
    }
  }
  return points;
}

} // namespace asperity::detail
