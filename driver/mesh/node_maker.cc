#include "mesh/node_maker.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// The corners' weights at any new node are whole multiples of one over this.
constexpr double weight_steps = 64;

} // namespace

auto NodeMaker::key_of(const Element &parent, const Vector3 &reference)
    -> std::vector<CornerWeight> {
  std::vector<double> weights(parent.corners());
  corner_basis(*parent.basis).evaluate(reference, weights);
  std::vector<CornerWeight> key;
  for (std::size_t a = 0; a < weights.size(); ++a) {
    const long steps = std::lround(weight_steps * weights[a]);
    if (steps > 0)
      key.push_back({parent.nodes[a], steps});
  }
  std::sort(key.begin(), key.end());
  return key;
}

Node NodeMaker::find_or_make(const Element &parent, const Vector3 &reference) {
  const Basis &basis = *parent.basis;
  const std::size_t own = node_at(basis, reference);
  if (own < parent.nodes.size())
    return parent.nodes[own];

  const auto [entry, is_new] = made.emplace(key_of(parent, reference), positions.size());
  if (is_new)
    positions.push_back(position_in(parent, reference));
  return entry->second;
}

Vector3 NodeMaker::position_in(const Element &parent, const Vector3 &reference) const {
  std::vector<double> weights(parent.nodes.size());
  parent.basis->evaluate(reference, weights);
  // Differences from the first node keep the digits of a small element far from the origin.
  const Vector3 &first = positions[parent.nodes[0]];
  Vector3 offset{};
  for (std::size_t a = 1; a < weights.size(); ++a)
    offset += weights[a] * (positions[parent.nodes[a]] - first);
  return first + offset;
}

Element NodeMaker::inside(const Element &parent, const Basis &basis,
                          const std::vector<Vector3> &corners) {
  const Basis &linear = corner_basis(basis);
  const std::vector<Vector3> map = linear.fit(corners);
  Element child{&basis, {}, parent.tag, parent.body, parent.is_cut};
  child.nodes.reserve(basis.nodes.size());
  for (const Vector3 &reference : basis.nodes)
    child.nodes.push_back(find_or_make(parent, linear.sample(reference, map).position));
  return child;
}

Element NodeMaker::with_order(const Element &element, int order) {
  const Basis &own = *element.basis;
  return inside(element, standard_basis(own.dimension, own.family, order), corner_basis(own).nodes);
}

void NodeMaker::share_mid_nodes(const Element &element) {
  for (std::size_t a = element.corners(); a < element.nodes.size(); ++a)
    made.emplace(key_of(element, element.basis->nodes[a]), element.nodes[a]);
}

} // namespace asperity::driver
