#pragma once

#include "fem/algebra.h"

#include <asperity/error.h>
#include <memory>
#include <vector>

namespace asperity::driver {

struct Field;
class Substitution;

struct SingularMatrix : ConvergenceError {
  using ConvergenceError::ConvergenceError;
};

struct LinearSettings {
  bool is_direct = true;
  bool may_switch = false; ///< to the direct solver, if the iterative one fails
};

/// A solve may stop at a residual of `absolute`, or of `reduction` times the first.
struct Accuracy {
  double absolute = 0;
  double reduction = 1e-6;
};

/// Solves a run of systems whose matrices differ little, and keeps its factors or its multigrid for
/// as long as they serve. The matrix must be scaled to a diagonal near 1.
class LinearSolver {
public:
  /// The matrix is in the unknowns of the substitution. All three must outlive the solver.
  LinearSolver(const Field &field, const Substitution &substitution, const Matrix &matrix,
               bool is_symmetric, LinearSettings settings);
  ~LinearSolver();

  /// `rhs` has the norm 1. `is_fixed` marks the owned unknowns that the matrix leaves uncoupled.
  /// Throws ConvergenceError.
  void solve(const Vector &rhs, const std::vector<bool> &is_fixed, const Accuracy &accuracy,
             Vector &solution);

private:
  class Direct;
  class Iterative;

  const Field &field;
  const Matrix &matrix;
  bool is_symmetric;
  LinearSettings settings;
  std::unique_ptr<Direct> direct;
  std::unique_ptr<Iterative> iterative;
};

} // namespace asperity::driver
