#pragma once

#include "plugin/element/pairing.h"

namespace asperity::detail {

/// Gives a point's frame, jump and row under a large deflection.
class Follower {
public:
  /// `displacements` are those under which the faces were paired; here and below there is one for
  /// each term of the point's row.
  Follower(const IntegrationPoint &point, PointMotion motion, int dimension,
           const InterfaceSettings &settings, std::span<const Vector3> displacements);

  /// Since the pairing, in the turned frame.
  Vector3 jump(const IntegrationPoint &point, std::span<const Vector3> displacements) const;

  /// Sets the point's frame and couplings.
  void turn(IntegrationPoint &point, std::span<const Vector3> displacements) const;

  Matrix3 paired_frame;
  Vector3 slip_at_pairing{}; ///< in that frame

private:
  struct Shape {
    Vector3 way; ///< from the other side to the own
    Matrix3 deformation, rotation;
  };
  Shape shape_under(const IntegrationPoint &point, std::span<const Vector3> displacements) const;

  PointMotion motion;
  bool is_plane;
  Matrix3 in_planes; // the projector of the planes of symmetry that the point lies on
  Vector3 paired_way;
};

} // namespace asperity::detail
