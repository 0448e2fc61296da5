#pragma once

#include "base/geometry/vector3.h"

#include <optional>
#include <vector>

namespace asperity {

inline double quadratic_form(const Matrix3 &matrix, const Vector3 &v) { return dot(v, matrix * v); }

/// The face (x - origin)' bend (x - origin) + offset = normal . (x - origin).
struct Quadric {
  Vector3 origin{}, normal{};
  Matrix3 bend{};
  double offset = 0;
  double misfit = 0; ///< the rms distance of the points that it was fitted to

  double distance(const Vector3 &position) const {
    const Vector3 arm = position - origin;
    return offset + quadratic_form(bend, arm) - dot(normal, arm);
  }

  /// Along the normal of the face, or of one that is parallel to it. It is linear in the position.
  Vector3 gradient(const Vector3 &position) const {
    return normal - 2 * (bend * (position - origin));
  }

  /// The same face.
  Quadric about(const Vector3 &position) const {
    return {position, gradient(position), bend, distance(position), misfit};
  }
};

/// Improves a plane until it fits the points, which lie within a few times `size` of its origin.
/// Nothing if they are too few to check the fit.
std::optional<Quadric> fit_quadric(Quadric plane, const std::vector<Vector3> &points, double size,
                                   int dimension, int most_passes);

} // namespace asperity
