#pragma once

#include "fem/solvers/choice.h"

namespace asperity::driver {

/// Solves a run of systems that differ only in their springs. Every member is collective.
class LinearSolver {
public:
  /// Both must outlive the solver.
  LinearSolver(const Tangent &tangent, const LinearSettings &settings);

  /// `rhs` has the norm 1, and no part that the supports take. Throws SingularMatrix.
  Entries solve(const Entries &rhs, const Accuracy &accuracy);

private:
  struct Outcome {
    int iterations = 0;
    double first_residual = 1, residual = 1;

    /// Iterations for each decade.
    double rate() const;
  };

  void choose();
  bool is_direct_cheaper() const;
  Entries solve_as_chosen(const Entries &rhs, const Accuracy &accuracy);
  bool is_update_cheap() const;
  double update_cost() const;
  void update(const std::vector<Matrix3> &stiffnesses);
  int iterations_worth(double cost, int least) const;
  int most_fresh_iterations() const;
  Outcome iterate(const Entries &rhs, double goal, int most, bool is_symmetric, Entries &x);
  void check_round_off(const Entries &rhs, const Entries &x, double greatest_error,
                       bool is_symmetric);

  const Tangent &tangent;
  const LinearSettings &settings;
  Lessons lessons;
  Choice choice;
  bool is_ready = false;      // the preconditioner has been updated
  std::vector<Matrix3> known; // to these stiffnesses
  double fresh_rate = 0;      // of the solve right after that
  double last_rate = 0;
  int solves = 0;
  bool is_new = true; // the choice has had no update yet
  double wasted = 0;  // since then, in Costs' seconds
};

} // namespace asperity::driver
