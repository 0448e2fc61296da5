#pragma once

#include "base/geometry/vector3.h"

#include <vector>

namespace asperity {

struct DoubtfulNormal {
  Vector3 place;
  Vector3 *direction; ///< of the length 1
  double weight;
  double doubt; ///< the angle by which it may be off
};

/// Finds the rigid motions that move a patch across its normals by less than their doubt, and turns
/// each normal until they move it along itself exactly.
void free_motions_of_patch(const std::vector<DoubtfulNormal> &normals, int dimension);

} // namespace asperity
