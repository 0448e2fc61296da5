#include "base/fail.h"
#include "base/text.h"
#include "mesh/node_maker.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// The reference corners of each child.
std::vector<std::vector<Vector3>> children(int dimension, bool simplex) {
  const std::vector<Vector3> &corners = standard_basis(dimension, simplex, 1).nodes;
  std::vector<std::vector<Vector3>> found;
  for (const Vector3 &kept : corners) {
    auto &child = found.emplace_back();
    for (const Vector3 &corner : corners)
      child.push_back(0.5 * (corner + kept));
  }
  // What is left of a simplex, by the numbers of its second-order nodes.
  const char *inner = !simplex ? "" : dimension == 2 ? "345" : "6847 6879 6895 6854";
  for (const std::string &numbers : words(inner)) {
    auto &child = found.emplace_back();
    for (const char digit : numbers)
      child.push_back(standard_basis(dimension, true, 2).nodes[digit - '0']);
  }
  return found;
}

} // namespace

void refine(Mesh &mesh) {
  NodeMaker maker(mesh.nodes);
  const auto divide = [&](std::vector<Element> &elements) {
    std::map<const Basis *, std::vector<std::vector<Vector3>>> patterns;
    for (const Element &parent : std::exchange(elements, {})) {
      auto &pattern = patterns[parent.basis];
      if (pattern.empty())
        pattern = children(parent.basis->dimension, parent.basis->is_simplex());
      for (const auto &corners : pattern)
        elements.push_back(maker.inside(parent, *parent.basis, corners));
    }
  };
  divide(mesh.cells);
  for (Group &group : mesh.groups)
    divide(group.elements);
  orient(mesh);
}

void orient(Mesh &mesh) {
  const Basis &basis = *mesh.cells.at(0).basis;
  const auto rule = gauss_rule(basis.dimension, basis.family, basis.degree + 1);
  std::vector<Vector3> mirrored = standard_basis(basis.dimension, basis.is_simplex(), 1).nodes;
  for (Vector3 &corner : mirrored)
    std::swap(corner[0], corner[1]);
  NodeMaker maker(mesh.nodes);
  for (Element &cell : mesh.cells) {
    const std::vector<Vector3> shape = mesh.shape(cell);
    Box box;
    for (const Node node : cell.nodes)
      box.add(mesh.nodes[node]);
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (const QuadraturePoint &point : rule) {
      const Basis::Sample at = basis.sample(point.reference, shape);
      const double jacobian = basis.dimension == 2 ? at.normal(2)[2] : at.measure(3);
      least = std::min(least, jacobian);
      most = std::max(most, jacobian);
    }
    const std::vector<Node> key = cell.key();
    if (!(std::max(least, -most) > 1e-11 * std::pow(box.diagonal(), basis.dimension)) ||
        std::adjacent_find(key.begin(), key.end()) != key.end())
      fail("{}: the cell {} near ({:g}) is degenerate: it is flat, collapsed or folded. Mesh again "
           "with a smaller size there, or with Mesh.Optimize and Mesh.HighOrderOptimize.",
           mesh.file.string(), cell.tag, fmt::join(box.centre(), ", "));
    if (most < 0)
      cell = maker.inside(cell, basis, mirrored);
  }
}

} // namespace asperity::driver
