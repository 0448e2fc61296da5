#pragma once

#include "fem/linear_solver.h"
#include "fem/term.h"

namespace asperity::driver {

/// The matrices of a list of terms: the constant part of the tangent, and the whole of it. Both
/// keep the rows of prescribed unknowns, which give the reactions. Every member is collective.
class LinearSystem {
public:
  /// Assembles the constant part. The field must outlive this object.
  LinearSystem(const Field &field, const Terms &terms, LinearSettings settings);
  ~LinearSystem();

  /// Adds the constant part times x to `product`. Returns the squared norm of |matrix| |x|, which
  /// sets the round-off of the product.
  double add_constant_product(const Vector &x, Vector &product) const;

  /// The tangent, set back to its constant part, for terms to add to.
  Matrix &start_tangent();

  /// Solves with the tangent, and spoils it. `x` arrives with its values at the unknowns that
  /// `supports` has lines for, and with 0 elsewhere. Throws ConvergenceError.
  void solve(Vector rhs, const Constraints &supports, const Accuracy &accuracy, Vector &x);

private:
  void eliminate(const Vector &is_fixed, const Vector &x, Vector &rhs);

  const Field &field;
  std::unique_ptr<Matrix> constant, tangent;
  double scale = 0; // of a diagonal entry
  std::unique_ptr<LinearSolver> solver;
};

} // namespace asperity::driver
