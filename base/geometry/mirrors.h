#pragma once

#include "base/geometry/vector3.h"

#include <vector>

namespace asperity {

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
  struct Plane {
    Vector3 point, normal;
  };
  std::vector<Plane> planes;
};

} // namespace asperity
