#include "mesh/node_maker.h"

#include <algorithm>

namespace asperity::driver {

Node NodeMaker::node_at(const Element &parent, const Vector3 &reference) {
  const Basis &basis = *parent.basis;
  for (std::size_t a = 0; a < basis.nodes.size(); ++a)
    if (const Vector3 offset = basis.nodes[a] - reference; dot(offset, offset) < 1e-12)
      return parent.nodes[a];
  std::vector<double> weights(parent.corners());
  standard_basis(basis.dimension, basis.is_simplex(), 1).evaluate(reference, weights);
  std::vector<std::pair<Node, long>> key;
  for (std::size_t a = 0; a < weights.size(); ++a)
    if (weights[a] > 1e-6)
      key.emplace_back(parent.nodes[a], std::lround(64 * weights[a]));
  std::sort(key.begin(), key.end());
  const auto [entry, is_new] = made.emplace(key, positions.size());
  if (is_new) {
    weights.resize(basis.nodes.size());
    basis.evaluate(reference, weights);
    Vector3 offset{};
    for (std::size_t a = 1; a < weights.size(); ++a)
      offset += weights[a] * (positions[parent.nodes[a]] - positions[parent.nodes[0]]);
    positions.push_back(positions[parent.nodes[0]] + offset);
  }
  return entry->second;
}

Element NodeMaker::inside(const Element &parent, const Basis &basis,
                          const std::vector<Vector3> &corners) {
  const Basis &linear = standard_basis(basis.dimension, basis.is_simplex(), 1);
  const std::vector<Vector3> map = linear.fit(corners);
  Element child{&basis, {}, parent.tag, parent.body};
  child.nodes.reserve(basis.nodes.size());
  for (const Vector3 &reference : basis.nodes)
    child.nodes.push_back(node_at(parent, linear.sample(reference, map).position));
  return child;
}

} // namespace asperity::driver
