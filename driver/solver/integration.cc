#include "solver/integration.h"

#include <fmt/format.h>

#include <numbers>

namespace asperity::driver {

ElementValues::ElementValues(const Model &model, const Basis &basis, bool at_nodes) : model(model) {
  if (at_nodes)
    for (const Vector3 &node : basis.nodes) // just inside, where a corner of 180 degrees is regular
      rule.push_back({node + 1e-9 * (Vector3{0.25, 0.25, 0.25} - node), 0});
  else
    rule = gauss_rule(basis.dimension, basis.family,
                      basis.degree + (basis.dimension < model.mesh.dimension ? 2 : 1));
  for (const QuadraturePoint &place : rule) {
    Point &point = points.emplace_back();
    point.values.resize(basis.nodes.size());
    point.gradients.resize(basis.nodes.size());
    basis.evaluate(place.reference, point.values);
    basis.differentiate(place.reference, reference_gradients.emplace_back(basis.nodes.size()));
  }
}

const std::vector<ElementValues::Point> &ElementValues::on(const Element &element) {
  const int dimension = element.basis->dimension;
  const Vector3 &origin = model.mesh.nodes[element.nodes[0]];
  for (std::size_t q = 0; q < rule.size(); ++q) {
    Point &point = points[q];
    Basis::Sample at{origin};
    for (std::size_t a = 1; a < element.nodes.size(); ++a) {
      const Vector3 offset = model.mesh.nodes[element.nodes[a]] - origin;
      at.position += point.values[a] * offset;
      for (int c = 0; c < dimension; ++c)
        at.tangents[c] += reference_gradients[q][a][c] * offset;
    }
    point.position = at.position;
    point.weight = rule[q].weight * at.measure(dimension) * element.share;
    if (model.input.idealisation == Idealisation::axisymmetric)
      point.weight *= 2 * std::numbers::pi * std::max(at.position[0], 0.0);
    if (dimension == model.mesh.dimension - 1)
      point.normal = normalised(at.normal(dimension));
    if (dimension < model.mesh.dimension)
      continue;
    Matrix3 &t = at.tangents;
    t[2] = dimension == 2 ? Vector3{0, 0, 1} : t[2];
    const double inverse = 1 / at.measure(3);
    const Matrix3 dual = {inverse * cross(t[1], t[2]), inverse * cross(t[2], t[0]),
                          inverse * cross(t[0], t[1])};
    for (std::size_t a = 0; a < element.nodes.size(); ++a) {
      const Vector3 &g = reference_gradients[q][a];
      point.gradients[a] = g[0] * dual[0] + g[1] * dual[1] + g[2] * dual[2];
    }
  }
  return points;
}

void integrate(const Model &model, const Group &group,
               const std::function<void(const Element &, const ElementValues::Point &)> &visit) {
  std::map<const Basis *, ElementValues> by_basis;
  for (const Element &element : group.elements)
    for (const auto &point :
         by_basis.try_emplace(element.basis, model, *element.basis).first->second.on(element))
      visit(element, point);
}

std::map<Node, double> node_shares(const Model &model, const Group &group) {
  std::map<Node, double> shares;
  double total = 0;
  integrate(model, group, [&](const Element &element, const ElementValues::Point &point) {
    for (std::size_t a = 0; a < element.nodes.size(); ++a)
      shares[element.nodes[a]] += point.weight * point.values[a];
    total += point.weight;
  });
  for (auto &[node, share] : shares) // a group on the axis has no measure
    share = total > 0 ? share / total : 1.0 / double(shares.size());
  return shares;
}

Prescriptions::Prescriptions(
    const Model &model, int block,
    const std::function<const Expression &(const Boundary &, int)> &formula,
    const std::function<std::string(int)> &key)
    : fixed(block * model.mesh.nodes.size()), model(model), block(block), key(key) {
  for (std::size_t b = 0; b < model.boundary_groups.size(); ++b)
    for (int c = 0; c < block; ++c) {
      const Expression &expression = formula(model.input.boundaries[b], c);
      if (!expression)
        continue;
      for (const Element &element : model.boundary_groups[b]->elements)
        for (const std::size_t node : element.nodes) {
          auto &list = entries[block * node + c];
          if (list.empty() || list.back().boundary != b)
            list.push_back({b, &expression});
          fixed[block * node + c] = true;
        }
    }
}

void Prescriptions::impose(double time, Values &values) const {
  double largest = 0;
  for (const auto &[unknown, list] : entries) {
    values[unknown] = (*list[0].formula)(model.mesh.nodes[unknown / block], time);
    largest = std::max(largest, std::abs(values[unknown]));
  }
  for (const auto &[unknown, list] : entries)
    for (std::size_t k = 1; k < list.size(); ++k) {
      const Vector3 &position = model.mesh.nodes[unknown / block];
      const double value = (*list[k].formula)(position, time);
      if (std::abs(value - values[unknown]) > 1e-8 * largest)
        model.input.boundaries[list[k].boundary].section->reject(
            key(int(unknown % block)),
            fmt::format("At ({:g}) and t = {:g} it gives {:g}, where the boundary \"{}\" gives "
                        "{:g}. Make the two agree where they meet.",
                        fmt::join(position, ", "), time, value,
                        model.input.boundaries[list[0].boundary].section->name, values[unknown]));
    }
}

std::vector<Vector3> Prescriptions::attribute(const Values &reactions) const {
  std::vector<Vector3> totals(model.boundary_groups.size());
  for (const auto &[unknown, list] : entries) {
    int highest = 0;
    double sharing = 0;
    for (const Entry &entry : list)
      highest = std::max(highest, model.boundary_groups[entry.boundary]->dimension);
    for (const Entry &entry : list)
      sharing += model.boundary_groups[entry.boundary]->dimension == highest ? 1 : 0;
    for (const Entry &entry : list)
      if (model.boundary_groups[entry.boundary]->dimension == highest)
        totals[entry.boundary].at(unknown % block) += reactions[unknown] / sharing;
  }
  return totals;
}

} // namespace asperity::driver
