#pragma once

#include "base/geometry/mirrors.h"
#include "input/case.h"
#include "mesh/topology.h"

#include <asperity/plugin/interface.h>

namespace asperity::driver {

/// A plane on one side of which the mesh lies, and across which all its nodes there are held, in
/// every stage, while they are free along it.
struct Symmetry {
  SymmetryPlane plane;
  double tolerance = 0;                  ///< of a position on it
  std::size_t boundary = 0;              ///< the first of the case's that holds it
  std::vector<std::size_t> rigid_groups; ///< the rigid boundaries that it cuts

  bool has(const Vector3 &position) const {
    return std::abs(dot(position - plane.point, plane.normal)) < tolerance;
  }
};

/// `groups` are those of the case's boundaries.
std::vector<Symmetry> find_symmetries(const Mesh &mesh, const Neighbourhood &near,
                                      const std::vector<const Group *> &groups, const Case &input);

std::vector<Mirror> mirrors_of(const std::vector<Symmetry> &symmetries);

/// A size of the model that stays the same if it is turned, or halved on a plane of symmetry: twice
/// the way from the middle of its cells to its furthest node.
double span_of(const Mesh &mesh, const std::vector<Symmetry> &symmetries);

} // namespace asperity::driver
