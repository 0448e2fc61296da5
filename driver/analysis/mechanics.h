#pragma once

#include "analysis/coupled_field.h"
#include "analysis/deflection_check.h"
#include "analysis/motion.h"
#include "physics/overload.h"
#include "physics/parts.h"

#include <set>

namespace asperity::driver {

class AppliedLoads;
class InertiaRelief;
class Linkages;
class RigidLevers;
class RigidMotions;

/// The displacement under supports, loads, joints and bolts. It starts with the linear theory, and
/// takes up yield, large deflection and sliding where a step shows the need. Every member is
/// collective.
class Mechanics : public CoupledField {
public:
  /// The parts, the case and the log must outlive this object.
  Mechanics(const Parts &parts, const Case &input, Log &log);

  std::string name() const override { return "displacement"; }
  void begin_stage(std::size_t stage, Problem::StageStart start) override;
  void set_time(const Instant &instant) override;
  void begin_attempt() override;
  void solve(std::vector<double> &residuals) override;
  bool settle() override;
  bool wants_shorter_attempt() const override;
  std::optional<int> halvings() const override;
  bool sees_loads(const Instant &instant) const override;
  bool accepts_attempt() override;
  void commit() override;
  void revert() override;
  void save(State &state) const override;
  void restore(const State &state) override;

  /// Newton's method alone, with the theory and the pairing as they are.
  void balance(std::vector<double> &residuals, DisplacementControl *control = nullptr);

  /// Goes back to the last commit, and from there on with a large deflection, for this reason.
  void take_up_large_deflection(const std::string &reason);
  bool may_take_up_large_deflection() const;
  /// Empty while it is not.
  const std::string &why_large() const { return reason_for_large; }

  /// Whether the last solution may be past a buckling load, unless the linear theory is asked for.
  bool may_be_unstable();

  /// See Problem. The committed state must be the one that was last solved.
  void linearise(Stiffening stiffening);

  /// Whether its stage has Inertia, and it has not come to rest since.
  bool is_moving() const { return motion && motion->is_on() && !is_at_rest; }
  /// Finds the static balance of the last loads, and commits it. Throws ConvergenceError.
  void come_to_rest();

  /// Of those that stress stiffening leaves out.
  void warn_of_loose_levers();

  /// What nothing holds with the joints as they now are, such as `the body "a" against ...`.
  std::optional<std::string> loose_part() const;

  /// After revert(): what gives way under the loads of the problem's time, if that can be proved.
  std::optional<Overload> overload() const;

  /// Null unless the structure is free.
  const InertiaRelief *inertia_relief() const { return relief.get(); }

  /// The largest force of all steps so far: the yardstick once the load is taken off.
  double peak_force() const { return committed_peak; }
  void start_from(const Vector &displacement, double peak_force);

  /// After a solve: the totals of what acts on the bodies and not on a boundary.
  std::vector<NamedWrench> body_totals() const;

  Deflection deflection;
  std::optional<Motion> motion; ///< if any stage has Inertia

private:
  Terms make_terms();
  void set_theory(const Theory &theory);
  /// Why the deflection has to be large, and whether the solution so far is a good start for it.
  struct Need {
    std::string reason;
    bool is_slight = false;
  };
  std::optional<Need> need_for_large_deflection();
  std::optional<Need> need_in_motion();

  void take_up_yield();
  void refuse_parted_joints() const;
  void remember_attempt();
  Vector move_of_attempt() const;
  void predict(std::vector<double> &residuals);
  std::set<const Joint *> pair_slid_joints();
  Wrench total_of(const Vector &forces) const;

  const Parts &parts;
  const Case &input;
  Log &log;
  NewtonSettings settings;
  std::shared_ptr<AppliedLoads> boundary_loads;
  std::vector<std::pair<std::string, std::shared_ptr<Term>>> body_loads; // by their names
  std::shared_ptr<InertiaRelief> relief;
  std::shared_ptr<Linkages> linkages;
  std::shared_ptr<RigidLevers> levers;
  std::shared_ptr<RigidMotions> rigid_motions;
  DeflectionCheck check;
  std::string reason_for_large;
  Instant now;
  double peak = 0, committed_peak = 0;
  std::vector<double> normal_forces; // of the joints, as committed
  bool has_slid_far = true;          // in the last attempt, for all that is known
  bool has_failed = false;           // since the last commit
  Extrapolation extrapolation;
  bool awaits_prediction = false, may_extrapolate = false;
  bool is_at_rest = false;
  double checked_swing = 0; // the greatest move in a motion whose deflection has been checked
  std::size_t seen_regularisations = 0;
  int pairings = 0;                       // in this attempt
  std::set<const Joint *> roughly_paired; // by its prediction
};

} // namespace asperity::driver
