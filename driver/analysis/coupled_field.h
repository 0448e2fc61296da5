#pragma once

#include "analysis/state.h"
#include "fem/problem.h"

namespace asperity::driver {

/// One of the fields that a step solves in turn until they agree. Every member is collective.
class CoupledField {
public:
  virtual ~CoupledField() = default;

  /// As a checkpoint calls it.
  virtual std::string name() const = 0;

  /// Throws InputError if nothing holds the field.
  virtual void begin_stage(std::size_t stage, Problem::StageStart start) {
    problem->begin_stage(stage, std::move(start));
  }
  /// Likewise, at the end of a stage that is only being checked.
  virtual void check_stage(const std::string & /*subject*/) const {}

  virtual void set_time(const Instant &instant) = 0;

  /// Before the first solve for that time.
  virtual void begin_attempt() {}
  /// With the other fields as they stand. It may append the residuals of its iterations. Throws
  /// ConvergenceError.
  virtual void solve(std::vector<double> &residuals) = 0;
  /// After all have been solved, and all later ones have settled. If not, it gets ready for a
  /// further round. Throws ConvergenceError.
  virtual bool settle() { return true; }

  /// Whether the attempt that has just settled is too long to be accurate.
  virtual bool wants_shorter_attempt() const { return false; }

  // An event, such as a joint blowing open, is found by halving the way to it.

  /// Whether one lies within the attempt that has just settled.
  virtual bool has_passed_event() const { return false; }
  /// Whether an instant is too far from the last commit to say when an event between them came.
  virtual bool is_too_far_for_event(const Instant & /*instant*/) const { return false; }

  // A field that is followed in time chooses the length of the attempts.

  /// How often the step is to be halved for the next one. Nothing if it is steady in this stage.
  virtual std::optional<int> halvings() const { return std::nullopt; }
  /// Whether an attempt that ends there would see what the loads do on the way.
  virtual bool sees_loads(const Instant & /*instant*/) const { return true; }
  /// After it has settled. If not, the halvings have risen.
  virtual bool accepts_attempt() { return true; }

  /// A sentence on why the last attempt has failed, if the field knows.
  virtual std::optional<std::string> cause_of_failure() const { return std::nullopt; }

  virtual void commit() { problem->commit(); }
  virtual void revert() { problem->revert(); }

  /// Only the first rank gets the whole of it.
  virtual void save(State &state) const = 0;
  virtual void restore(const State &state) = 0;

  std::unique_ptr<Problem> problem; ///< null if it has no unknowns at the bodies' nodes
};

} // namespace asperity::driver
