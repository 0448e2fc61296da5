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

  /// The complete standard element of this order in the place of another.
  Element with_order(const Element &element, int order);

  /// Has neighbours that lack this element's mid nodes take them, in place of new ones.
  void share_mid_nodes(const Element &element);

private:
  struct CornerWeight {
    Node corner;
    long weight;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the comparison with 0 for one
    auto operator<=>(const CornerWeight &) const = default;
  };

  static std::vector<CornerWeight> key_of(const Element &parent, const Vector3 &reference);
  Node find_or_make(const Element &parent, const Vector3 &reference);
  Vector3 position_in(const Element &parent, const Vector3 &reference) const;

  std::vector<Vector3> &positions;
  std::map<std::vector<CornerWeight>, Node> made; // by the corners' linear weights
};

} // namespace asperity::driver
