#include "physics/joint_limits.h"

namespace asperity::driver {
namespace {

/// A joint slips as a whole once this share of its force is on sliding contacts.
constexpr double gross_slip_share = 0.999;

/// A point has yielded at this share of the hardness, and a joint once this share of its force has.
constexpr double nearly_hardness = 0.97;
constexpr double yielded_share = 0.5;

/// The mean of share(point), weighted by the points' normal forces.
template <class Share> double share_of_force(const Interface &interface, const Share &share) {
  double part = 0;
  double total = 0;
  for (std::size_t k = 0; k < interface.points().size(); ++k) {
    const double force = interface.points()[k].weight * interface.results()[k].pressure();
    part += force * share(k);
    total += force;
  }
  return total > 0 ? part / total : 0;
}

bool has_yielded(const Interface &interface, std::size_t point) {
  const bem::ContactSolver *solver = interface.law(point).micro_solver();
  return solver != nullptr &&
         interface.results()[point].pressure() > nearly_hardness * solver->settings().hardness;
}

} // namespace

double slipping_share(const Interface &interface) {
  return share_of_force(interface, [&](std::size_t k) { return interface.results()[k].slipping; });
}

void JointLimits::add_residual(const Vector & /*solution*/, Residual & /*residual*/) {
  for (const Joint &joint : joints) {
    const Interface &interface = joint.interface();
    if (slipping_share(interface) > gross_slip_share)
      reached.gross_slip = true;
    if (share_of_force(interface, [&](std::size_t k) { return has_yielded(interface, k); }) >
        yielded_share)
      reached.hardness = true;
  }
}

} // namespace asperity::driver
