#pragma once

#include "fem/solvers/solver_plan.h"

namespace asperity::driver {

/// Iterates with one plan's preconditioner, and keeps that fresh enough. Every member is
/// collective.
class PlannedSolver {
public:
  /// The iterative method has failed, and the plan's fallback may do better.
  struct Stalled {};

  /// The tangent and the log must outlive the solver.
  PlannedSolver(const Tangent &tangent, const Log &log, SolverPlan plan)
      : plan(std::move(plan)), tangent(tangent), log(log) {}

  /// See LinearSolver. `solves` counts those of the whole run. Also throws Stalled.
  LocalVector solve(const LocalVector &rhs, const Accuracy &accuracy, int solves);

  /// Right after the last update.
  double iterations_per_decade() const { return fresh_rate; }

  void discard_factor() { is_ready = false; }

  const SolverPlan plan;

private:
  struct Outcome {
    int iterations = 0;
    double first_residual = 1, residual = 1;

    /// Iterations for each decade.
    double rate() const;
  };

  bool is_update_cheap() const;
  double update_cost() const;
  void update(const std::vector<Matrix3> &stiffnesses);
  int iterations_worth(double cost, int least) const;
  int most_fresh_iterations() const;
  Outcome iterate(const LocalVector &rhs, double goal, int most, bool is_symmetric, LocalVector &x);
  void check_round_off(const LocalVector &rhs, const LocalVector &x, double greatest_error,
                       bool is_symmetric);

  const Tangent &tangent;
  const Log &log;
  bool is_ready = false;          // the preconditioner has been updated
  std::vector<Matrix3> known;     // to these stiffnesses
  std::size_t known_revision = 0; // and this revision of the tangent
  double fresh_rate = 0;          // of the solve right after that
  double last_rate = 0;
  bool is_new = true; // it has had no update yet
  double wasted = 0;  // since the last, in the seconds of Costs
};

} // namespace asperity::driver
