// A force per volume.
#include "physics/loads/load.h"

namespace asperity::driver {

Load body_force(const Body &body, const Region &region) {
  return distributed_load(region,
                          [&](const Region::Patch &, const Region::Point &point,
                              const Instant &now) { return body.force(point.position, now); });
}

} // namespace asperity::driver
