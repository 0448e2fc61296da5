#include "mesh/shapes.h"

#include <algorithm>
#include <stdexcept>

namespace asperity::driver {
namespace {

/// Reference coordinates and weights are simple fractions, so anything below this is round-off.
constexpr double reference_round_off = 1e-6;

struct Shape {
  const char *plural;
  int dimension;
  Family family;
  std::vector<Vector3> corners;
  std::vector<std::array<int, 2>> middles; ///< each second-order node lies between two corners
};

// clang-format off
const std::vector<Shape> shapes = {
    {"points", 0, Family::cube, {{0, 0, 0}}, {}},
    {"edges", 1, Family::cube, {{0, 0, 0}, {1, 0, 0}}, {{0, 1}}},
    {"triangles", 2, Family::simplex, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1}, {1, 2}, {2, 0}}},
    {"quadrilaterals", 2, Family::cube, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
     {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}},
    {"tetrahedra", 3, Family::simplex, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
     {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}},
    {"prisms", 3, Family::prism, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
     {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5},   // edges
      {0, 4}, {1, 5}, {2, 3}}},                                                 // faces
    {"hexahedra", 3, Family::cube,
     {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
     {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4},           // edges
      {0, 4}, {1, 5}, {2, 6}, {3, 7},
      {0, 7}, {1, 6}, {0, 5}, {3, 6}, {0, 2}, {4, 6},                           // faces
      {0, 6}}}};                                                                // the cell
// clang-format on

std::size_t find_shape(int dimension, Family family) {
  for (std::size_t k = 0; k < shapes.size(); ++k)
    if (shapes[k].dimension == dimension && shapes[k].family == family)
      return k;
  throw std::logic_error("There is no reference shape of this dimension and family.");
}

/// For each shape, of order 1 and 2.
std::vector<std::array<Basis, 2>> make_bases() {
  std::vector<std::array<Basis, 2>> bases;
  for (const Shape &shape : shapes) {
    std::vector<Vector3> nodes = shape.corners;
    for (const auto &[from, to] : shape.middles)
      nodes.push_back(0.5 * (shape.corners[from] + shape.corners[to]));
    bases.push_back({Basis(shape.dimension, shape.family, shape.corners),
                     Basis(shape.dimension, shape.family, nodes)});
  }
  return bases;
}

} // namespace

const Basis &standard_basis(int dimension, Family family, int order) {
  static const std::vector<std::array<Basis, 2>> bases = make_bases();
  return bases[find_shape(dimension, family)].at(order - 1);
}

unsigned int corners_around(const Basis &basis, const Vector3 &reference) {
  const Basis &corners = corner_basis(basis);
  std::vector<double> weights(corners.nodes.size());
  corners.evaluate(reference, weights);
  unsigned int bits = 0;
  for (std::size_t corner = 0; corner < weights.size(); ++corner)
    if (weights[corner] > reference_round_off)
      bits |= 1U << corner;
  return bits;
}

std::size_t node_at(const Basis &basis, const Vector3 &reference) {
  const auto is_there = [&](const Vector3 &node) {
    const Vector3 offset = node - reference;
    return dot(offset, offset) < reference_round_off * reference_round_off;
  };
  return std::find_if(basis.nodes.begin(), basis.nodes.end(), is_there) - basis.nodes.begin();
}

const char *plural_name(const Basis &basis) {
  return shapes[find_shape(basis.dimension, basis.family)].plural;
}

} // namespace asperity::driver
