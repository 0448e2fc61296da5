#pragma once

#include "fem/field.h"
#include "fem/term.h"
#include "physics/loads/load.h"

namespace asperity::driver {

/// All loads of some kinds on all boundaries, as one term.
class AppliedLoads : public Term {
public:
  /// There is a region for each boundary. They and the field must outlive this object.
  AppliedLoads(const Field &field, const std::vector<MakeLoad> &kinds,
               const std::vector<Boundary> &boundaries, const std::vector<Region> &regions);

  void set_time(const Instant &instant) override;
  void add_residual(const Vector &solution, Residual &residual) override;
  void add_totals(std::vector<Vector3> &totals) const override;

  /// At the current time.
  const Vector &nodal() const { return forces; }

private:
  const Field &field;
  std::vector<std::vector<Load>> loads; // by boundary
  Vector forces;
  std::vector<Vector3> own_totals; // this rank's part
};

} // namespace asperity::driver
