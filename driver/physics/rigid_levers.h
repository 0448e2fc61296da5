#pragma once

#include "fem/field.h"
#include "fem/supports.h"
#include "input/boundary.h"

namespace asperity::driver {

/// The stress stiffening of the rigid groups, which have no stress of their own: as a group turns,
/// so do the arms of the forces on it.
class RigidLevers : public Term {
public:
  /// There is a region for each boundary. All arguments must outlive this object.
  RigidLevers(const Field &field, const std::vector<Boundary> &boundaries,
              const std::vector<Region> &regions, const Deflection &deflection)
      : field(field), boundaries(boundaries), regions(regions), deflection(deflection),
        origin(field.zero) {}

  /// They must outlive this object too.
  void set_groups(const std::vector<RigidGroup> &all);

  /// Finds the stiffnesses from the forces at the groups' nodes. Collective.
  void measure(const Vector &residual);

  void set_time(const Instant &instant) override { now = instant; }
  SpringRows springs() const override;
  Revision revision() const override { return {0, groups.empty() ? 0 : deflection.revision()}; }
  std::vector<Matrix3> spring_stiffnesses() const override;
  void prepare_tangent(const Vector &residual) override;
  void regularise() override;
  void linearise(const Vector &solution, Stiffening stiffening) override;
  void stop_linearising() override { linearised.reset(); }
  void add_residual(const Vector &solution, Residual &residual) override;

private:
  const Field &field;
  const std::vector<Boundary> &boundaries;
  const std::vector<Region> &regions;
  const Deflection &deflection;
  std::vector<const RigidGroup *> groups; // that can turn
  std::vector<Matrix3> stiffnesses;
  Instant now;
  std::optional<Stiffening> linearised;
  Vector origin; // of the linearisation
};

} // namespace asperity::driver
