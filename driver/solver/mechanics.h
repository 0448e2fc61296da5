#pragma once

#include "solver/loads.h"
#include "solver/rigid_motions.h"

namespace asperity::driver {

/// Newton's method for the displacements.
class Mechanics {
public:
  explicit Mechanics(const Model &model);

  /// Sets the loads of a time. Those that do not start from 0 count with the share `ramp`.
  void load(double time, double ramp);

  /// Balances the loads and these further forces, which may be empty. Appends each iteration's
  /// relative residual. Throws ConvergenceError, with the likely cause.
  void solve(const Values &thermal_forces, std::vector<double> &residuals);

  /// The total outside force on each boundary, after a solve.
  std::vector<Vector3> boundary_forces() const;

  /// The bulk's system, assembled when first needed.
  LinearSystem &system();

  const Model &model;
  const Loads loads;
  const Prescriptions prescriptions;
  Values displacement;
  Loads::Applied applied;
  Values prescribed;
  double peak_force = 0; ///< of all earlier steps: the yardstick once the load is taken off

private:
  struct Balance {
    double residual = 0, acting = 0, round_off = 0;
  };
  Balance balance(const Values &thermal_forces);
  void iterate(const Values &thermal_forces, std::vector<double> &residuals);
  std::string diagnose() const;

  RigidMotions motions;
  std::unique_ptr<LinearSystem> linear;
  Values residual;
  std::string loose_body;
  bool has_slid = false, has_yielded = false;
};

} // namespace asperity::driver
