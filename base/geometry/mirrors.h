#pragma once

#include "base/geometry/vector3.h"

#include <vector>

namespace asperity {

struct Mirror {
  Vector3 point{}, normal{};

  /// Whether a node of a face of this size lies on it, as far as rounded coordinates tell.
  bool has(const Vector3 &position, double face_size) const {
    constexpr double rounding = 1e-3;
    return std::abs(dot(position - point, normal)) < rounding * face_size;
  }
  Vector3 image_of_direction(const Vector3 &direction) const {
    return direction - 2 * dot(direction, normal) * normal;
  }
  Vector3 image_of(const Vector3 &position) const {
    return point + image_of_direction(position - point);
  }
};

/// Planes of symmetry that meet, and what they leave of a vector or a position.
class Mirrors {
public:
  void add(const Vector3 &point, const Vector3 &normal) { planes.push_back({point, normal}); }
  bool empty() const { return planes.empty(); }

  /// Takes a vector to the mean of all its mirror images, which lies in every plane.
  Matrix3 projector() const;

  /// The same for a position. Between parallel planes it gives the middle.
  Vector3 project(const Vector3 &position) const;

private:
  std::vector<Mirror> planes;
};

} // namespace asperity
