#pragma once

#include "mesh/topology.h"

namespace asperity::driver {

struct NodeNormal {
  Node node;
  Vector3 direction; ///< outward, of the length 1
  double doubt;      ///< the angle by which facets and rounded coordinates may put it off
};

/// The normals of a group of outer faces. A node on an edge of the part has one for each side.
std::vector<NodeNormal> node_normals(const Mesh &mesh, const Neighbourhood &near,
                                     const Group &faces);

} // namespace asperity::driver
