#pragma once

#include "solver/integration.h"

namespace asperity::driver {

/// Steady heat or current in the bodies and across the joints.
class Conductor {
public:
  /// Throws InputError if a body has no path to a known level, even with every joint closed.
  Conductor(const Model &model, Flow flow);

  /// Solves with the joints as they stand.
  void solve(double time);

  /// The conductance per area at a joint's points.
  std::vector<double> conductance(const Joint &joint) const;

  /// The level's jump across a point.
  double jump(const IntegrationPoint &point) const;

  /// Flow times drop of level, summed over the bodies.
  double bulk_dissipation() const;

  Values level;              ///< temperature or potential
  std::vector<double> flows; ///< into the body at each boundary

private:
  LinearSystem &system();
  std::vector<bool> find_isolated(bool joints_closed, double time) const;
  Values imbalance(double time, const std::vector<std::vector<double>> &conductances);

  const Model &model;
  Flow flow;
  Prescriptions prescriptions;
  std::unique_ptr<LinearSystem> linear;
  double round_off = 0;
};

} // namespace asperity::driver
