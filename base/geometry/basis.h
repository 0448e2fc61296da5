#pragma once

#include "base/geometry/vector3.h"

#include <span>
#include <vector>

namespace asperity {

/// The reference shapes, in any dimension. A point and a line count as cubes. The prism is the unit
/// triangle drawn out along z.
enum class Family { cube, simplex, prism };

/// The Lagrange polynomials through given nodes of a reference shape, for geometry that deal.II
/// does not hold: clipped faces, and a mesh before it is triangulated. The number of nodes tells
/// the degree; 8 on a square, 15 on a prism and 20 on a cube are the serendipity elements.
class Basis {
public:
  Basis(int dimension, Family family, std::vector<Vector3> nodes);

  /// A place on an element, and the derivatives of it along the reference axes.
  struct Sample {
    Vector3 position{};
    std::array<Vector3, 3> tangents{};

    /// On a face of a 2D or 3D mesh: a normal as long as the face's Jacobian.
    Vector3 normal(int face_dimension) const {
      return cross(tangents[0], face_dimension == 1 ? Vector3{0, 0, 1} : tangents[1]);
    }
    /// The Jacobian; signed for a solid.
    double measure(int element_dimension) const;
  };

  /// Fills `values`, which has a place for each node.
  void evaluate(const Vector3 &reference, std::span<double> values) const;

  /// The polynomial's coefficients for a field with these nodal values, to pass to sample().
  std::vector<Vector3> fit(std::span<const Vector3> values) const;
  Sample sample(const Vector3 &reference, std::span<const Vector3> coefficients) const;

  /// The centroid of the reference shape.
  Vector3 middle() const;

  int dimension;
  int degree = 0;
  Family family;
  std::vector<Vector3> nodes;

private:
  template <class Visit> void for_monomials(const Vector3 &reference, const Visit &visit) const;

  std::vector<std::array<int, 3>> exponents;
  std::vector<double> inverse; // of Vandermonde's matrix: [monomial][node]
};

struct QuadraturePoint {
  Vector3 reference;
  double weight;
};

/// Gauss's rule with `count` points along each axis, collapsed onto a simplex or a prism.
std::vector<QuadraturePoint> gauss_rule(int dimension, Family family, int count);

/// A rule for an element of the degree 1 or 2 that no numbering of its corners changes. It is exact
/// for the stiffness of a straight one. On a tetrahedron it has 1 or 4 points, and on any other
/// shape as many as the element has nodes.
std::vector<QuadraturePoint> symmetric_rule(int dimension, Family family, int degree);

} // namespace asperity
