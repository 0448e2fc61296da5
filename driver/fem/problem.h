#pragma once

#include "fem/newton.h"
#include "fem/supports.h"

namespace asperity::driver {

/// One field with its supports and terms, taken through load steps. Every member is collective.
class Problem {
public:
  Problem(const Field &field, SupportPlan plan, Terms terms, LinearSettings linear_settings);
  Problem(const Problem &) = delete;
  Problem &operator=(const Problem &) = delete;

  /// Where the stage before left the model.
  struct StageStart {
    Vector solution, residual;
  };
  /// Takes up a stage's supports. The reactions of those that it releases become loads that fade.
  void begin_stage(std::size_t stage, StageStart start);
  const StageStart &stage_start() const { return start; }
  /// For the stage after the one that was last solved.
  StageStart as_it_stands() const { return {current, last.residual}; }
  /// For checking a case: the stage's start, with the supports' values now and no reactions.
  StageStart as_prescribed() const;

  /// Evaluates the supports and the loads. Throws InputError.
  void set_time(const Instant &instant);

  /// Keeps these owned unknowns of the substitution where they are, too.
  void pin(std::vector<std::size_t> unknowns) { pinned = std::move(unknowns); }

  /// Appends Newton's residuals to `history`. Throws ConvergenceError.
  const Equilibrium &solve(const NewtonSettings &settings, std::vector<double> &history);

  void commit();
  void revert();

  /// Starts from these values, as if they had been committed.
  void start_from(const Vector &values);
  /// Adds a motion that changes no force.
  void shift(const Vector &motion) { current += motion; }

  const Vector &solution() const { return current; }
  /// At the current time, less any inertia.
  Vector loads() const;

  /// The loads and reactions of each of the case's boundaries, after a solve.
  std::vector<Wrench> boundary_totals(std::size_t boundaries) const;

  const Substitution &substitution() const { return supports->substitution(); }
  /// The lines of the supports alone.
  const Constraints &supported() const { return prescribed; }
  /// Sets the lines of the supports at the current time, and of the pins.
  void get_lines(Constraints &lines) const;

  /// Assembled when first needed, so that checking a case does not pay for it.
  LinearSystem &system();

  const Field &field;
  const SupportPlan plan;

private:
  class Released;

  Terms terms;
  std::shared_ptr<Released> released;
  LinearSettings linear_settings;
  std::unique_ptr<LinearSystem> linear_system;
  std::unique_ptr<Supports> supports;
  StageStart start;
  Constraints prescribed;
  std::vector<std::size_t> pinned;
  Vector current, committed;
  Equilibrium last;
};

} // namespace asperity::driver
