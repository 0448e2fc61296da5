#pragma once

#include "analysis/parts.h"
#include "fem/problem.h"

namespace asperity::driver {

class AppliedLoads;
class JointLimits;
class RigidMotions;

/// The displacement under supports, loads, joints and bolts. Every member is collective.
class Mechanics {
public:
  /// Throws InputError if a body is free even with every joint closed.
  Mechanics(const Parts &parts, const Case &input);

  /// Balances the loads of the problem's time, and appends each iteration's relative residual.
  /// Throws ConvergenceError, with the likely cause.
  void solve(std::vector<double> &residuals);

  void commit();
  void revert();

  /// The largest force of all steps so far: the yardstick once the load is taken off.
  double peak_force() const { return committed_peak; }
  void start_from(const Vector &displacement, double peak_force);

  /// At the current time.
  const Vector &applied_forces() const;

  std::unique_ptr<Problem> problem;

private:
  std::string diagnose() const;

  NewtonSettings settings;
  std::shared_ptr<AppliedLoads> loads;
  std::shared_ptr<RigidMotions> rigid_motions;
  std::shared_ptr<JointLimits> limits;
  double peak = 0, committed_peak = 0;
};

} // namespace asperity::driver
