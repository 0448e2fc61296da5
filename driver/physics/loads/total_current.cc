// A current into a group. The group has one potential, so any spread over its nodes will do.
#include "physics/loads/load.h"

namespace asperity::driver {

Load total_current(const Boundary &boundary, const Region &region) {
  if (!boundary.current)
    return {};
  return {[&](const Instant &now, const AddToNode &add) {
    const double total = boundary.current({}, now);
    for (const Region::Share &share : region.shares)
      add(share.node, {share.share * total, 0, 0});
  }};
}

} // namespace asperity::driver
