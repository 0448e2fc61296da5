#pragma once

#include "analysis/parts.h"
#include "fem/problem.h"

namespace asperity::driver {

class InertiaRelief;
class RigidMotions;

/// The displacement under supports, loads, joints and bolts. Every member is collective.
class Mechanics {
public:
  /// The parts, the case and the log must outlive this object.
  Mechanics(const Parts &parts, const Case &input, Log &log);

  /// Throws InputError if a body is free even with every joint closed.
  void begin_stage(std::size_t stage, Problem::StageStart start);

  /// Balances the loads of the problem's time, and appends each iteration's relative residual.
  /// Throws ConvergenceError.
  void solve(std::vector<double> &residuals, Drive *drive = nullptr);

  /// What nothing holds with the joints as they now are, such as `the body "a" against ...`.
  std::optional<std::string> loose_part() const;

  /// Null unless the structure is free.
  const InertiaRelief *inertia_relief() const { return relief.get(); }

  /// After revert(): what gives way under the loads of the problem's time, if that can be proved.
  std::optional<std::string> overload() const;

  void commit();
  void revert();

  /// The largest force of all steps so far: the yardstick once the load is taken off.
  double peak_force() const { return committed_peak; }
  void start_from(const Vector &displacement, double peak_force);

  /// After a solve: the totals of what acts on the bodies and not on a boundary.
  std::vector<NamedWrench> body_totals() const;

  /// Under inertia relief, the most motions that any stage has left free beyond those of one body.
  std::size_t surplus_motions = 0;

  std::unique_ptr<Problem> problem;

private:
  Terms make_terms();

  const Parts &parts;
  const Case &input;
  NewtonSettings settings;
  std::shared_ptr<Term> weight, body_forces;
  std::shared_ptr<InertiaRelief> relief;
  std::shared_ptr<RigidMotions> rigid_motions;
  double peak = 0, committed_peak = 0;
};

} // namespace asperity::driver
