// A force that is spread evenly over its group.
#include "physics/loads/load.h"

namespace asperity::driver {

Load total_force(const Boundary &boundary, const Region &region) {
  if (!boundary.force)
    return {};
  return {[&](const Instant &now, const AddToNode &add) {
    const Vector3 total = boundary.force({}, now);
    for (const Region::Share &share : region.shares)
      add(share.node, share.share * total);
  }};
}

} // namespace asperity::driver
