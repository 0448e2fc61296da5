#pragma once

#include <cstdint>
#include <vector>

namespace asperity::driver {

/// A part of the tangent that is the sum over some points of B' D B. B has a row for each direction
/// in which the point is stiff, and D is small. Every rank knows all points, and of their rows at
/// least the entries that it owns.
struct SpringRows {
  struct Entry {
    std::uint64_t unknown;
    double weight;
  };
  using Row = std::vector<Entry>;

  int directions = 1;    ///< of each point. With friction, the last is across the faces
  std::vector<Row> rows; ///< point by point
  /// Its D is symmetric, and where it is negative it only takes back a part of other terms'
  /// stiffness.
  bool may_be_negative = false;
};

} // namespace asperity::driver
