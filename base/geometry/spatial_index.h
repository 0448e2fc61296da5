#pragma once

#include "base/geometry/vector3.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace asperity {

/// An R-tree over boxes, which are known by their place in the list.
class SpatialIndex {
public:
  explicit SpatialIndex(const std::vector<Box> &boxes);
  explicit SpatialIndex(const std::vector<Vector3> &points);

  /// The boxes that come within `distance` of this one along every axis, in order.
  std::vector<std::size_t> near(const Box &box, double distance) const;

  /// The nearest accepted boxes, in no order.
  std::vector<std::size_t> nearest(const Vector3 &point, unsigned count,
                                   const std::function<bool(std::size_t)> &accept = {}) const;

private:
  struct Tree;
  std::shared_ptr<const Tree> tree;
};

} // namespace asperity
