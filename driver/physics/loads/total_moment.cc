// The traction a x (x - centroid) has no net force, and the moment J a, where J is the group's
// tensor of inertia. On an end face it is that of bending and of torsion. A force that acts off the
// centroid brings its moment here.
#include "physics/loads/load.h"

namespace asperity::driver {
namespace {

/// This share of a moment may be about an axis that the group cannot take, as round-off.
constexpr double lost_moment_share = 1e-9;

/// Each cuts the moment's error by the group's strain.
constexpr int scaling_passes = 12;

[[noreturn]] void refuse_moment(const Boundary &boundary, const Region &region) {
  const char *shape = region.box.diagonal() == 0
                          ? "The group is a single point, which cannot take a moment"
                          : "The group is a straight line, which cannot take a moment about itself";
  if (boundary.moment)
    boundary.moment.origin().reject(fmt::format("{}. Put it on a face.", shape));
  boundary.force.origin().reject(
      fmt::format("It acts at the Reference point, off the group. {}. Put it on a face.", shape));
}

/// On a group that has moved, the distribution turns along, and is scaled to its strained size.
void add_moment(const Boundary &boundary, const Region &region, const Placement &placement,
                const Instant &instant, const AddToNode &add) {
  const Matrix3 rotation = placement.rotation();
  const Vector3 force = boundary.force({}, instant) * rotation;
  const Vector3 total = boundary.moment({}, instant) * rotation +
                        cross(region.reference_point - region.centroid, force);
  const double size = norm(total) + norm(force) * norm(region.centroid);
  if (rotation == unit_matrix && norm(region.unresisted(total)) > lost_moment_share * size)
    refuse_moment(boundary, region);
  Vector3 slope{};
  for (int pass = 0; pass < scaling_passes; ++pass)
    slope = region.over_inertia(total - placement.inertia_gain * slope);
  for (const Region::Share &share : region.shares)
    add(share.node, rotation * cross(slope, share.arm));
}

} // namespace

Load total_moment(const Boundary &boundary, const Region &region) {
  if (!boundary.moment && !(boundary.force && boundary.reference_point))
    return {};
  if (region.is_ring) // its forces have no moment
    return {};
  return {[&](const Instant &instant, const AddToNode &add) {
            add_moment(boundary, region, Placement{}, instant, add);
          },
          [&](const Instant &instant, const Deflection &deflection, const AddToNode &add) {
            add_moment(boundary, region, deflection.placement(region), instant, add);
          }};
}

} // namespace asperity::driver
