#include "mesh/mesh.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>

namespace asperity::driver {
namespace {

Basis make_basis(int dimension, bool simplex, int order) {
  std::vector<Vector3> nodes =
      simplex ? std::vector<Vector3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
              : std::vector<Vector3>{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                     {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  nodes.resize(simplex ? dimension + 1 : 1 << dimension);
  // Each further node lies midway between two corners.
  const std::array<std::vector<std::string>, 4> middles = {
      words(""), words("01"), words(simplex ? "01 12 20" : "01 12 23 30 02"),
      words(simplex ? "01 12 20 03 13 23"
                    : "01 12 23 30 45 56 67 74 04 15 26 37 07 16 05 36 02 46 06")};
  for (const std::string &pair : middles.at(order == 2 ? dimension : 0))
    nodes.push_back(0.5 * (nodes[pair[0] - '0'] + nodes[pair[1] - '0']));
  return {dimension, simplex ? Family::simplex : Family::cube, nodes};
}

} // namespace

const Basis &standard_basis(int dimension, bool simplex, int order) {
  static const std::vector<Basis> bases = [] {
    std::vector<Basis> all;
    all.reserve(16);
    for (int k = 0; k < 16; ++k)
      all.push_back(make_basis(k / 4, k / 2 % 2 == 1, k % 2 + 1));
    return all;
  }();
  return bases.at(4 * dimension + (simplex && dimension > 1 ? 2 : 0) + order - 1);
}

std::vector<Node> Element::key() const {
  std::vector<Node> sorted(nodes.begin(), nodes.begin() + std::ptrdiff_t(corners()));
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

std::vector<Vector3> Mesh::shape(const Element &element) const {
  std::vector<Vector3> positions;
  positions.reserve(element.nodes.size());
  for (const Node node : element.nodes)
    positions.push_back(nodes[node]);
  return element.basis->fit(positions);
}

Vector3 Mesh::centre(const Element &element) const {
  Vector3 sum{};
  for (const Node node : element.nodes)
    sum += nodes[node];
  return (1.0 / double(element.nodes.size())) * sum;
}

double Mesh::size() const {
  Box box;
  for (const Vector3 &node : nodes)
    box.add(node);
  return box.diagonal();
}

const Group &Mesh::group(const std::string &name, int lowest, int highest,
                         const std::string &subject) const {
  constexpr std::array kinds = {"points", "curves", "surfaces", "volumes"};
  std::vector<const Group *> found;
  std::vector<std::string> choices;
  const Group *misfit = nullptr;
  const bool is_name =
      std::any_of(groups.begin(), groups.end(), [&](const Group &g) { return g.name == name; });
  for (const Group &candidate : groups) {
    const bool fits = candidate.dimension >= lowest && candidate.dimension <= highest;
    const bool meant = (is_name ? candidate.name : std::to_string(candidate.number)) == name;
    if (fits)
      choices.push_back(candidate.label());
    if (meant && fits)
      found.push_back(&candidate);
    misfit = meant && !fits ? &candidate : misfit;
  }
  // A body's number may well be a boundary's too.
  if (found.size() > 1 && found.back()->dimension == dimension)
    found.pop_back();
  if (found.size() > 1)
    fail("{} names {}, which in {} is a group of {} and also one of {}. Give them different names.",
         subject, quote(name), file.string(), kinds.at(found[0]->dimension),
         kinds.at(found[1]->dimension));
  if (found.empty() && misfit != nullptr)
    fail("{} names {}, which in {} is a group of {}. Name a group of {}.", subject, quote(name),
         file.string(), kinds.at(misfit->dimension), kinds.at(highest));
  if (found.empty())
    fail("{} names {}, which {} does not have. {}", subject, quote(name), file.string(),
         choices.empty() ? "Define Physical groups in Gmsh." : suggest(name, choices));
  if (found[0]->elements.empty() || found[0]->strays > 0)
    fail("{} names {}, of which {} lies on no cell of {}. Put it on a body's own entities, or "
         "embed it in one.",
         subject, quote(name), found[0]->elements.empty() ? "all" : "a part", file.string());
  return *found[0];
}

void Mesh::renumber(const std::vector<Node> &numbers) {
  const std::vector<Vector3> old = nodes;
  for (std::size_t k = 0; k < old.size(); ++k)
    nodes[numbers[k]] = old[k];
  const auto apply = [&](std::vector<Element> &elements) {
    for (Element &element : elements)
      for (Node &node : element.nodes)
        node = numbers[node];
  };
  apply(cells);
  for (Group &group : groups)
    apply(group.elements);
}

} // namespace asperity::driver
