#pragma once

#include "fem/newton.h"
#include "fem/supports.h"

namespace asperity::driver {

/// One field with its supports and terms, taken through load steps. Every member is collective.
class Problem {
public:
  Problem(const Field &field, Supports supports, Terms terms, LinearSettings linear_settings);

  /// Evaluates the supports and the loads. Throws InputError.
  void set_time(const Instant &instant);

  /// Keeps these owned unknowns where they are, too. Appends Newton's residuals to `history`.
  /// Throws ConvergenceError.
  const Equilibrium &solve(const NewtonSettings &settings, std::vector<double> &history,
                           const std::vector<std::size_t> &pinned = {});

  void commit();
  void revert();

  /// Starts from these values, as if they had been committed.
  void start_from(const Vector &values);

  const Vector &solution() const { return current; }

  /// The loads and reactions of each of the case's boundaries, after a solve.
  std::vector<Vector3> boundary_totals(std::size_t boundaries) const;

  /// The supports' values at the current time.
  const Constraints &constraints() const { return prescribed; }

  /// Assembled when first needed, so that checking a case does not pay for it.
  LinearSystem &system();

  const Field &field;
  const Supports supports;

private:
  Terms terms;
  LinearSettings linear_settings;
  std::unique_ptr<LinearSystem> linear_system;
  Constraints prescribed;
  Vector current, committed;
  Equilibrium last;
};

} // namespace asperity::driver
