#pragma once

#include "base/geometry/mirrors.h"
#include "mesh/topology.h"

namespace asperity::driver {

/// Normals with a smaller cosine between them, beyond 32 degrees, meet at an edge of the part.
inline constexpr double crease_cosine = 0.85;

struct NodeNormal {
  Node node;
  Vector3 direction; ///< outward, of the length 1
  double doubt;      ///< the angle by which facets and rounded coordinates may put it off
  /// The face is direction . u + u' curvature u / 2 = 0 about the node. That is exact for a
  /// cylinder and a sphere, and 0 for a flat face.
  Matrix3 curvature{};
};

/// The normals of a group of outer faces. A node on an edge of the part has one for each side.
std::vector<NodeNormal> node_normals(const Mesh &mesh, const Neighbourhood &near,
                                     const Group &group, const std::vector<Mirror> &mirrors);

} // namespace asperity::driver
