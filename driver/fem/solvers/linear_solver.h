#pragma once

#include "fem/solvers/planned_solver.h"

namespace asperity::driver {

/// Solves a run of systems with one pattern. It chooses the method, and chooses again if that
/// proves slow or too large. Every member is collective.
class LinearSolver {
public:
  /// Both must outlive the solver.
  LinearSolver(const Tangent &tangent, const LinearSettings &settings);

  /// `rhs` has the norm 1, and no part that the supports take. Throws SingularMatrix.
  LocalVector solve(const LocalVector &rhs, const Accuracy &accuracy);

  bool is_direct() const { return current->plan.is_direct(); }

  /// The next solve updates the preconditioner first, and so fails if the matrix is indefinite.
  void discard_factor() { current->discard_factor(); }

private:
  void choose();
  bool is_direct_cheaper() const;

  const Tangent &tangent;
  const LinearSettings &settings;
  SolverHistory history;
  std::unique_ptr<PlannedSolver> current;
  int solves = 0;
};

} // namespace asperity::driver
