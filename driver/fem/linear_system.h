#pragma once

#include "fem/linear_solver.h"
#include "fem/substitution.h"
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

  /// Solves with the tangent, and spoils it. `x` arrives in the restraint's unknowns, with its
  /// values at those that have lines and with 0 elsewhere. It leaves in the field's own, as `rhs`
  /// is. Throws ConvergenceError.
  void solve(Vector rhs, const Restraint &restraint, const Accuracy &accuracy, Vector &x);

private:
  Matrix &matrix_for(const Substitution &wanted);
  void eliminate(Matrix &matrix, const Vector &is_fixed, const Vector &x, Vector &rhs) const;

  const Field &field;
  std::unique_ptr<Matrix> constant, tangent;
  Substitution substitution;       // that the solver works in
  std::unique_ptr<Matrix> reduced; // the tangent in it, unless that is the identity
  bool is_symmetric = true;
  LinearSettings settings;
  double scale = 0; // of a diagonal entry
  std::unique_ptr<LinearSolver> solver;
};

} // namespace asperity::driver
