#pragma once

#include "base/geometry/vector3.h"

#include <numbers>

namespace asperity::driver::deck {

/// A rigid motion, from a part's or a local system's coordinates to the model's.
struct Placement {
  Vector3 origin{};
  std::array<Vector3, 3> axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  Vector3 operator()(const Vector3 &local) const {
    return origin + local[0] * axes[0] + local[1] * axes[1] + local[2] * axes[2];
  }

  /// Goes on with a turn about the line through a point along a unit axis, by Rodrigues's formula.
  void turn(const Vector3 &point, const Vector3 &axis, double degrees) {
    const auto [cosine, sine] = cosine_and_sine(degrees);
    const auto turned = [&, cosine = cosine, sine = sine](const Vector3 &v) {
      return cosine * v + sine * cross(axis, v) + (1 - cosine) * dot(axis, v) * axis;
    };
    origin = point + turned(origin - point);
    for (Vector3 &own : axes)
      own = turned(own);
  }

  /// Exact for right angles, so that faces which meet in the drawing meet in the mesh.
  static std::array<double, 2> cosine_and_sine(double degrees) {
    const double radians = std::fmod(degrees, 360) * std::numbers::pi / 180;
    if (std::fmod(degrees, 90) == 0)
      return {std::round(std::cos(radians)), std::round(std::sin(radians))};
    return {std::cos(radians), std::sin(radians)};
  }
};

} // namespace asperity::driver::deck
