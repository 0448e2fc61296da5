#include "mesh/mesh.h"

#include "base/archive.h"

#include <algorithm>

namespace asperity::driver {

std::vector<Node> Element::key() const {
  std::vector<Node> sorted(nodes.begin(), nodes.begin() + std::ptrdiff_t(corners()));
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

std::vector<Vector3> Mesh::positions(const Element &element) const {
  std::vector<Vector3> found;
  found.reserve(element.nodes.size());
  for (const Node node : element.nodes)
    found.push_back(nodes[node]);
  return found;
}

std::vector<Vector3> Mesh::shape(const Element &element) const {
  return element.basis->fit(positions(element));
}

Vector3 Mesh::centre(const Element &element) const {
  Vector3 sum{};
  for (const Node node : element.nodes)
    sum += nodes[node];
  return (1.0 / double(element.nodes.size())) * sum;
}

Box Mesh::box(const Element &element) const {
  Box around;
  for (const Node node : element.nodes)
    around.add(nodes[node]);
  return around;
}

Vector3 Mesh::normal(const Element &face) const {
  const Basis::Sample middle = face.basis->sample(face.basis->middle(), shape(face));
  return normalised(middle.normal(dimension - 1));
}

double Mesh::outward(const Element &face, const Element &cell) const {
  return dot(normal(face), centre(face) - centre(cell)) > 0 ? 1 : -1;
}

double Mesh::size() const {
  Box around;
  for (const Vector3 &node : nodes)
    around.add(node);
  return around.diagonal();
}

std::uint64_t fingerprint_of(const Mesh &mesh) {
  std::uint64_t hash = fingerprint(bytes_of(std::span(mesh.nodes)));
  for (const Element &cell : mesh.cells)
    hash = fingerprint(bytes_of(std::span(cell.nodes)), hash);
  for (const Group &group : mesh.groups) {
    hash = fingerprint(group.label(), hash);
    for (const Element &element : group.elements)
      hash = fingerprint(bytes_of(std::span(element.nodes)), hash);
  }
  return hash;
}

void drop_partition_cuts(Mesh &mesh) {
  const auto is_cut = [](const Element &element) { return element.is_cut; };
  std::erase_if(mesh.groups, [&](const Group &group) {
    const std::vector<Element> &elements = group.elements;
    return group.name.empty() && !elements.empty() &&
           std::all_of(elements.begin(), elements.end(), is_cut);
  });
  for (Group &group : mesh.groups)
    std::erase_if(group.elements, is_cut);
}

} // namespace asperity::driver
