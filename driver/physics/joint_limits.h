#pragma once

#include "physics/joint.h"

namespace asperity::driver {

/// Watches Newton's iterations for joints that reach the most that they can carry, so that a
/// failure can name its cause. It adds nothing to the equations, and must come after the joints.
class JointLimits : public Term {
public:
  /// The joints must outlive this object.
  explicit JointLimits(const std::vector<Joint> &joints) : joints(joints) {}

  void add_residual(const Vector &solution, Residual &residual) override;

  struct Reached {
    bool hardness = false;
    bool gross_slip = false;
  };
  Reached reached; ///< in any iteration since it was last cleared

private:
  const std::vector<Joint> &joints;
};

/// The share of a joint's normal force that lies on sliding contacts.
double slipping_share(const Interface &interface);

} // namespace asperity::driver
