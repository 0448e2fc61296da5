// A force per area against the outward normal.
#include "physics/loads/load.h"

namespace asperity::driver {

Load pressure(const Boundary &boundary, const Region &region) {
  if (!boundary.pressure)
    return {};
  if (!region.is_outer_faces)
    boundary.pressure.origin().reject(
        "A pressure needs outer faces (in 2D, edges), which give it a "
        "direction. Here use Force or Traction.");
  return distributed_load(
      region, [&](const Region::Patch &patch, const Region::Point &point, const Instant &now) {
        // On a seam each side's copy takes the whole pressure, as from a fluid in the gap.
        return -boundary.pressure(point.position, now) / patch.share * point.normal;
      });
}

} // namespace asperity::driver
