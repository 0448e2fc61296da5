#pragma once

#include "mesh/mesh.h"

#include <map>

namespace asperity::driver {

/// Makes elements inside other elements, with new nodes that neighbours share.
class NodeMaker {
public:
  explicit NodeMaker(std::vector<Vector3> &positions) : positions(positions) {}

  /// The element with the given basis whose corners lie at these reference places of the parent.
  /// The parent's own basis need not be a standard one, but must start with its corners.
  Element inside(const Element &parent, const Basis &basis, const std::vector<Vector3> &corners);

private:
  Node node_at(const Element &parent, const Vector3 &reference);

  std::vector<Vector3> &positions;
  std::map<std::vector<std::pair<Node, long>>, Node> made; // by the corners' linear weights
};

} // namespace asperity::driver
