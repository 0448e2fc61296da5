#include "plugin/element/pairing.h"

namespace asperity::detail {
namespace {

/// Degree + 1 points along an axis; on triangles Strang and Fix's symmetric rules of 3 and 6.
std::vector<QuadraturePoint> rule_for(const Basis &basis) {
  if (!basis.simplex || basis.degree > 2)
    return gauss_rule(basis.dimension, basis.simplex, basis.degree + 1);
  using Orbits = std::vector<std::array<double, 2>>;
  const Orbits orbits = basis.degree == 1 ? Orbits{{1.0 / 6, 1.0 / 6}}
                                          : Orbits{{0.445948490915964886, 0.111690794839005733},
                                                   {0.091576213509770743, 0.054975871827660934}};
  std::vector<QuadraturePoint> rule;
  for (const auto &[a, weight] : orbits)
    for (const Vector3 &reference : {Vector3{a, a, 0}, {1 - 2 * a, a, 0}, {a, 1 - 2 * a, 0}})
      rule.push_back({reference, weight});
  return rule;
}

} // namespace

std::vector<IntegrationPoint>
gauss_points(const std::vector<std::pair<const Face *, const Face *>> &pairs, int dimension,
             const InterfaceSettings &settings) {
  std::vector<IntegrationPoint> points;
  for (const auto &[own, other] : pairs) {
    const std::size_t n = own->nodes.size();
    std::vector<double> values(n);
    for (const QuadraturePoint &rule : rule_for(*own->basis)) {
      const Basis::Sample at = own->sample(rule.reference);
      const Vector3 normal = own->normal(at);
      own->basis->evaluate(rule.reference, values);
      IntegrationPoint point{at.position, 0, frame_of(normalised(normal), dimension)};
      point.row.resize(2 * n);
      point.own_terms = n;
      point.face_size = own->size;
      Vector3 opposite = at.position;
      for (std::size_t a = 0; a < n; ++a) {
        const Face::Node &node = own->nodes[a], &facing = *twin(*other, node.position);
        point.row[a] = {node.dofs, values[a]};
        point.row[n + a] = {facing.dofs, -values[a]};
        opposite += values[a] * (facing.position - node.position);
      }
      const Contribution sample =
          contribution(at.position, opposite, point.frame[2], rule.weight * norm(normal), settings);
      point.weight = sample.weight;
      point.initial_gap = sample.gap;
      points.push_back(std::move(point));
    }
  }
  return points;
}

} // namespace asperity::detail
