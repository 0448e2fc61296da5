// The reference elements of the plain mesh.
#pragma once

#include "base/geometry/basis.h"

namespace asperity::driver {

/// The complete Lagrange element of order 1 or 2, with its nodes in VTK's order: corners first.
const Basis &standard_basis(int dimension, Family family, int order);

/// The first-order element of the same shape, whose nodes are the corners.
inline const Basis &corner_basis(const Basis &basis) {
  return standard_basis(basis.dimension, basis.family, 1);
}

/// A bit for each corner of the edge, face or cell in whose middle a reference point lies.
unsigned int corners_around(const Basis &basis, const Vector3 &reference);

/// The node at a reference point; the number of nodes if there is none.
std::size_t node_at(const Basis &basis, const Vector3 &reference);

/// Such as "hexahedra".
const char *plural_name(const Basis &basis);

} // namespace asperity::driver
