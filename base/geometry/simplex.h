#pragma once

#include "base/geometry/spatial_index.h"

namespace asperity {

/// A point, a segment or a triangle.
struct Simplex {
  std::array<Vector3, 3> corners{};
  std::size_t count = 0;

  Vector3 at(const Vector3 &weights) const { return weights * corners; }
  Vector3 middle() const;

  /// The weights of the corners at its place that is nearest to a position.
  Vector3 nearest_to(const Vector3 &position) const;

  /// Its length or its area; 1 for a point.
  double measure() const;
  double diameter() const { return asperity::diameter({corners.data(), count}); }

  /// Of a triangle, or of a segment in the plane z = 0.
  Vector3 normal() const;

  /// Of each corner's weight, along a segment or a triangle.
  std::array<Vector3, 3> gradients() const;
};

/// Finds the nearest of many.
class SimplexIndex {
public:
  explicit SimplexIndex(std::vector<Simplex> simplices);

  struct Place {
    std::size_t simplex = 0;
    Vector3 weights{}, position{};
    double distance = HUGE_VAL; ///< infinite if none is accepted
  };
  Place nearest(const Vector3 &position, const std::function<bool(std::size_t)> &accept = {}) const;

  const std::vector<Simplex> simplices;

private:
  SpatialIndex index;
};

} // namespace asperity
