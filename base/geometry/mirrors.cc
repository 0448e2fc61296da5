#include "base/geometry/mirrors.h"

#include "base/geometry/principal_axes.h"

namespace asperity {
namespace {

/// Planes that meet at less than about the root of this angle are parallel.
constexpr double parallel_share = 1e-6;

template <class Planes> std::vector<Gram::Axis> axes_across(const Planes &planes) {
  Gram normals(3);
  for (const auto &plane : planes)
    normals.add(plane.normal);
  return planes.empty() ? std::vector<Gram::Axis>() : normals.axes_above(parallel_share);
}

} // namespace

Matrix3 Mirrors::projector() const {
  Matrix3 projector = unit_matrix;
  for (const Gram::Axis &axis : axes_across(planes))
    for (std::size_t row = 0; row < 3; ++row)
      projector[row] += -axis.direction[row] * axis.in_space();
  return projector;
}

Vector3 Mirrors::project(const Vector3 &position) const {
  Vector3 ways{};
  for (const auto &[point, normal] : planes)
    ways += dot(point - position, normal) * normal;
  const std::vector<double> move = solve_along(axes_across(planes), ways);
  return position + Vector3{move[0], move[1], move[2]};
}

} // namespace asperity
