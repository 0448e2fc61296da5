#pragma once

#include <cstdint>
#include <vector>

namespace asperity::driver {

/// Where a term's tangent varies, it is the sum over some points of B' D B. B is constant, and has
/// a row for each direction in which the point is stiff; D is small. Every rank knows all points.
struct SpringRows {
  struct Entry {
    std::uint64_t unknown;
    double weight;
  };
  using Row = std::vector<Entry>;

  int directions = 1;    ///< of each point. With friction, the last is across the faces
  std::vector<Row> rows; ///< point by point
  /// Its D is negative, and only takes back a part of the other terms' springs.
  bool relieves_others = false;
};

} // namespace asperity::driver
