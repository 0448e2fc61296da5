// A force that is spread evenly over its group.
#include "physics/loads/load.h"

namespace asperity::driver {

Load total_force(const Boundary &boundary, const Region &region) {
  if (!boundary.force)
    return {};
  return [&](double time, const AddToNode &add) {
    const Vector3 total = boundary.force({}, time);
    for (const auto &[node, share] : region.shares)
      add(node, share * total);
  };
}

} // namespace asperity::driver
