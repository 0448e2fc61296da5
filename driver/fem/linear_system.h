#pragma once

#include "fem/linear_settings.h"
#include "fem/matrix_entry.h"
#include "fem/substitution.h"
#include "fem/term.h"

namespace asperity::driver {

/// The owned unknowns of the substitution that are prescribed or tied, by their place among those.
std::vector<std::size_t> held_by(const Restraint &restraint, const Field &field);

/// The tangent of a list of terms: a constant matrix, and springs whose stiffness varies. Both keep
/// the rows of prescribed unknowns, which give the reactions. Every member is collective.
class LinearSystem {
public:
  /// Assembles the constant part. The field must outlive this object.
  LinearSystem(const Field &field, const Terms &terms, LinearSettings settings);
  ~LinearSystem();

  /// Adds the constant part times x to `product`. Returns the squared norm of |matrix| |x|, which
  /// sets the round-off of the product.
  double add_constant_product(const Vector &x, Vector &product) const;

  /// One for each point of the term's springs.
  void set_stiffnesses(const Term &term, const std::vector<Matrix3> &stiffnesses);

  /// Solves with the tangent. `x` arrives in the restraint's unknowns, with its values at those
  /// that have lines and with 0 elsewhere. It leaves in the field's own, as `rhs` is. Throws
  /// ConvergenceError.
  void solve(const Vector &rhs, const Restraint &restraint, const Accuracy &accuracy, Vector &x);

  /// The lower triangle of the tangent at the restraint's free unknowns, without zeros. Only the
  /// first rank gets it, and an entry may come in several parts.
  std::vector<MatrixEntry> gather_entries(const Restraint &restraint) const;

private:
  struct Parts;

  const Field &field;
  LinearSettings settings;
  std::unique_ptr<Parts> parts;
};

} // namespace asperity::driver
