#pragma once

#include "physics/bolt.h"
#include "physics/joint.h"
#include "physics/rigid_motions.h"

namespace asperity::driver {

struct Overload {
  std::string description;
  bool opens_a_joint = false;
};

/// Looks for a rigid motion of the parts along which the joints cannot balance the loads, and says
/// what gives way, with a remedy. Nothing if there is none. The joints are in their last converged
/// state, and `loads` and the bolts at the time in question. Collective.
std::optional<Overload> find_overload(const Field &field, const RigidMotions &rigid_motions,
                                      const std::vector<Joint> &joints,
                                      const std::vector<std::shared_ptr<BoltSection>> &bolts,
                                      const Vector &loads);

} // namespace asperity::driver
