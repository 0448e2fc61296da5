#pragma once

#include "analysis/motion_steps.h"
#include "analysis/results.h"
#include "analysis/state.h"
#include "fem/problem.h"
#include "physics/inertia.h"
#include "physics/load_courses.h"
#include "physics/parts.h"

namespace asperity::driver {

/// The velocity and the acceleration in the stages with Inertia. Every member is collective.
class Motion {
public:
  /// The parts and the case must outlive this object.
  Motion(const Parts &parts, const Case &input);

  /// Before the problem begins it. Nothing happens if this is the stage that it is in.
  void begin_stage(std::size_t next, const Problem &problem);
  bool is_on() const { return stage && input.loading.stages[*stage].has_inertia; }

  /// One of 0 seconds repeats the last. True if the tangent has changed.
  bool begin_attempt(const Vector &committed, double given_seconds);
  bool accepts(const Vector &solution);
  /// Before the problem's own commit.
  void commit(const Problem &problem, double clock);

  int halvings() const { return steps.halvings(); }
  const LoadCourses &loads() const { return courses; }

  /// NaN in a stage without Inertia.
  MotionEnergies energies() const;
  double greatest_kinetic_energy() const { return account.greatest_kinetic; }
  /// Mass times acceleration at the nodes.
  const Vector &inertial_forces() const { return inertial; }
  /// The displacement that the motion began from.
  const Vector &origin() const { return first_displacement; }

  /// By the names of the groups that ring-downs are measured at.
  const std::map<std::string, Trace> &traces() const { return all_traces; }

  void save(State &saved) const;
  void restore(const State &saved);

  const std::shared_ptr<Inertia> inertia;

private:
  struct Kinematics {
    Vector velocity, acceleration;
    Vector blended; ///< the acceleration in Newmark's formulas
  };
  Kinematics at_end(const Vector &solution) const;
  void start_from_rest(const Problem &problem, bool is_first);
  void watch_loads();
  double dissipated() const;

  const Parts &parts;
  const Case &input;
  const Field &field;
  MotionSteps steps;
  LoadCourses courses;
  std::optional<std::size_t> stage;

  // As committed.
  Kinematics state;
  Vector inertial, outer, first_displacement;
  double last_seconds = 0;
  struct Account {
    double supplied = 0, inertial_work = 0; ///< each with the first kinetic energy
    double kinetic = 0, greatest_kinetic = 0, first_dissipation = 0;
  } account;
  std::map<std::string, Trace> all_traces;

  // Of the attempt.
  double seconds = 0, factor = 0;
  Vector start, coasting, blended_start;
};

/// By which the method lengthens a period that it takes so many steps for.
double lengthening_of_period(double steps_in_a_period);

} // namespace asperity::driver
