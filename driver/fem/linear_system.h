#pragma once

#include "fem/linear_settings.h"
#include "fem/matrix_entry.h"
#include "fem/substitution.h"
#include "fem/term.h"

#include <functional>

namespace asperity::driver {

/// The owned unknowns of the substitution that are prescribed or tied, by their place among those.
std::vector<std::size_t> held_by(const Restraint &restraint, const Field &field);

/// The tangent of a list of terms: a matrix and springs, which follow the terms' revisions. Both
/// keep the rows of prescribed unknowns, which give the reactions. Every member is collective.
class LinearSystem {
public:
  using Product = std::function<Vector(const Vector &)>;

  /// The field must outlive this object.
  LinearSystem(const Field &field, Terms terms, LinearSettings settings);
  ~LinearSystem();

  /// While all terms are linear, adds the forces of the matrix under x. Returns the squared norm of
  /// |matrix| |x|, which sets their round-off.
  double add_linear_forces(const Vector &x, Vector &forces);

  /// Linearises the terms at x, and keeps their forces there as they are.
  void linearise(const Vector &x, Stiffening stiffening);
  void stop_linearising();

  /// The whole tangent times x, with the springs' stiffnesses as they were last set.
  Vector multiply(const Vector &x);
  /// The same product with a copy of the tangent, which later changes leave as it is.
  Product copy_tangent();

  /// From now on the matrix changes in every iteration, for about this many solves.
  void expect_changes(double solves);
  /// The next solve fails unless the tangent is positive definite, as far as its factor shows.
  void discard_factor();

  /// Takes each term's own for its springs.
  void take_stiffnesses();
  /// Or these, one for each point of the term's springs.
  void set_stiffnesses(const Term &term, const std::vector<Matrix3> &stiffnesses);

  /// Solves with the tangent. `x` arrives in the restraint's unknowns, with its values at those
  /// that have lines and with 0 elsewhere. It leaves in the field's own, as `rhs` is. Throws
  /// ConvergenceError.
  void solve(const Vector &rhs, const Restraint &restraint, const Accuracy &accuracy, Vector &x);

  /// The lower triangle of the tangent at the restraint's free unknowns, without zeros. Only the
  /// first rank gets it, and an entry may come in several parts.
  std::vector<MatrixEntry> gather_entries(const Restraint &restraint);

private:
  struct Parts;

  void follow_matrix();
  void follow_rows();
  void follow_restraint(const Restraint &restraint);

  const Field &field;
  Terms terms;
  LinearSettings settings;
  std::unique_ptr<Parts> parts;
};

} // namespace asperity::driver
