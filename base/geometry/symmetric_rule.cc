// The rules on simplices are those of Strang and Fix, and of Hammer and Stroud.
#include "base/geometry/basis.h"

namespace asperity {
namespace {

/// Three points of a triangle with the barycentric coordinates (a, a, 1 - 2a) in turn.
struct Orbit {
  double a, weight;
};

std::vector<QuadraturePoint> on_triangle(int degree) {
  const std::vector<Orbit> three_points = {{1.0 / 6, 1.0 / 6}};
  const std::vector<Orbit> six_points = {{0.445948490915964886, 0.111690794839005733},
                                         {0.091576213509770743, 0.054975871827660934}};
  std::vector<QuadraturePoint> rule;
  for (const auto &[a, weight] : degree == 1 ? three_points : six_points)
    for (const Vector3 &reference : {Vector3{a, a, 0}, {1 - 2 * a, a, 0}, {a, 1 - 2 * a, 0}})
      rule.push_back({reference, weight});
  return rule;
}

std::vector<QuadraturePoint> on_tetrahedron(int degree) {
  constexpr double volume = 1.0 / 6;
  if (degree == 1)
    return {{{0.25, 0.25, 0.25}, volume}};
  const double a = (5 - std::sqrt(5.0)) / 20;
  const double b = 1 - 3 * a;
  return {{{a, a, a}, volume / 4},
          {{b, a, a}, volume / 4},
          {{a, b, a}, volume / 4},
          {{a, a, b}, volume / 4}};
}

} // namespace

std::vector<QuadraturePoint> symmetric_rule(int dimension, Family family, int degree) {
  if (family == Family::cube)
    return gauss_rule(dimension, family, degree + 1);
  if (family == Family::simplex)
    return dimension == 2 ? on_triangle(degree) : on_tetrahedron(degree);
  std::vector<QuadraturePoint> rule;
  for (const QuadraturePoint &layer : gauss_rule(1, Family::cube, degree + 1))
    for (const auto &[place, weight] : on_triangle(degree))
      rule.push_back({{place[0], place[1], layer.reference[0]}, weight * layer.weight});
  return rule;
}

} // namespace asperity
