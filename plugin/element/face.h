#pragma once

#include "base/geometry/basis.h"
#include "base/geometry/quadric.h"
#include "base/geometry/rotation.h"

#include <asperity/plugin/interface.h>

#include <string_view>

namespace asperity::detail {

/// One face of the host's mesh, as plain data that any rank can hold.
struct Face {
  struct Node {
    Vector3 reference, position;
    std::array<std::uint64_t, 3> dofs;
    Vector3 in_mesh; ///< its position before move(); set by unpack_faces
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
  /// Likewise: the smooth face, if the points are to take its normal.
  std::optional<Quadric> smooth;

  // Set by move().
  std::vector<Vector3> shape_in_mesh;
  bool has_the_gap = false; ///< it has moved, and has taken the given initial gap along
  Matrix3 rotation = unit_matrix;

  /// Adds a displacement to each node. The smooth face moves along with its middle, as a whole.
  void move(std::span<const Vector3> displacements);
  bool has_moved() const { return !shape_in_mesh.empty(); }

  std::vector<const Node *> corners() const;
  /// How far the smooth face stands outside a place on this one.
  double bulge(const Vector3 &reference) const;

  Basis::Sample sample(const Vector3 &reference) const { return basis->sample(reference, shape); }

  /// Likewise before move().
  Basis::Sample sample_in_mesh(const Vector3 &reference) const {
    return basis->sample(reference, has_moved() ? shape_in_mesh : shape);
  }

  /// Outward, and as long as the Jacobian.
  Vector3 normal(const Basis::Sample &at) const { return outward * at.normal(basis->dimension); }

  /// That of the smooth face at a place on or near this one; else `own`. Its length is about 1.
  Vector3 smooth_normal(const Vector3 &place, const Vector3 &own) const {
    return smooth ? smooth->gradient(place) : own;
  }

  /// For each node, the matrix that takes its displacement to its part of the face's mean rotation.
  std::vector<Matrix3> rotation_by_node() const;

  /// The gradient of each node's shape function along the face, in its middle.
  std::vector<Vector3> gradient_by_node() const;
};

/// The faces of a joint's first and second side.
using Sides = std::array<std::vector<Face>, 2>;

/// Normals that differ by more than this angle's cosine meet at an edge of the part.
inline constexpr double smooth_cosine = 0.75;

std::string pack_faces(const std::vector<Face> &faces);

/// All ranks' faces with their geometry, in an order that does not depend on the partition.
std::vector<Face> unpack_faces(const std::vector<std::string> &packed, int dimension);

} // namespace asperity::detail
