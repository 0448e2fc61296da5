// Heat per volume.
#include "physics/loads/load.h"

namespace asperity::driver {

Load heat_source(const Body &body, const Region &region) {
  return distributed_load(
      region, [&](const Region::Patch &patch, const Region::Point &point, const Instant &now) {
        return Vector3{body.heat.source(patch.place_of(point), now), 0, 0};
      });
}

} // namespace asperity::driver
