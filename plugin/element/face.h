#pragma once

#include "base/geometry/basis.h"

#include <asperity/plugin/interface.h>

#include <string_view>

namespace asperity::detail {

/// One face of the host's mesh, as plain data that any rank can hold.
struct Face {
  struct Node {
    Vector3 reference, position;
    std::array<std::uint64_t, 3> dofs;
  };
  std::vector<Node> nodes; ///< sorted by reference coordinates, the last axis slowest
  Family family = Family::cube;
  std::vector<Vector3> cell; ///< the positions of its cell's nodes

  // Set by unpack_faces.
  std::shared_ptr<const Basis> basis;
  std::vector<Vector3> shape; ///< see Basis::fit
  Vector3 centre{};
  double outward = 1;   ///< the factor that turns Basis::Sample::normal out of the cell
  double thickness = 0; ///< of its cell, across the face
  double size = 0;
  double sag = 0;          ///< how far it may stray from the smooth face that it stands for
  bool is_straight = true; ///< any mid nodes lie where its corners would put them

  /// Set by smooth_faces: the quadratic part of the smooth face's height along the outward normal.
  Matrix3 bend{};

  std::vector<const Node *> corners() const;
  /// How far the smooth face stands outside a place on this one.
  double bulge(const Vector3 &reference) const;

  Basis::Sample sample(const Vector3 &reference) const { return basis->sample(reference, shape); }

  /// Outward, and as long as the Jacobian.
  Vector3 normal(const Basis::Sample &at) const { return outward * at.normal(basis->dimension); }
};

inline double quadratic_form(const Matrix3 &matrix, const Vector3 &v) {
  return dot(v, {dot(matrix[0], v), dot(matrix[1], v), dot(matrix[2], v)});
}

/// Normals that differ by more than this angle's cosine meet at an edge of the part.
inline constexpr double smooth_cosine = 0.75;

std::string pack_faces(const std::vector<Face> &faces);

/// All ranks' faces with their geometry, in an order that does not depend on the partition.
std::vector<Face> unpack_faces(const std::vector<std::string> &packed, int dimension);

} // namespace asperity::detail
