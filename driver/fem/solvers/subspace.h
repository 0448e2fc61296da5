#pragma once

#include "fem/solvers/tangent.h"

namespace asperity::driver {

/// Motions u = Z q that the supports allow, and the tangent Z' (K + B' D B) Z on them. Each rank
/// has the unknowns that its cells and its share of the springs reach, and its part of the matrix.
class Subspace {
public:
  enum class Kind {
    whole,
    /// Mid nodes follow their corners, unless a spring or a substitution acts on them.
    first_order
  };

  /// The tangent must outlive this object. Collective.
  Subspace(const Tangent &tangent, Kind kind);

  Eigen::Index size() const { return Eigen::Index(unknowns.size()); }

  /// This rank's part of Z' B' D B Z. Its pattern does not depend on D.
  SparseRows spring_matrix(const std::vector<Matrix3> &stiffnesses) const;

  Kind kind;
  std::size_t revision;                ///< of the tangent that it was made from
  std::vector<std::uint32_t> unknowns; ///< their numbers in the substitution, rising
  SparseRows expansion;                ///< the owned rows of Z
  SparseRows restriction;              ///< their transpose
  SparseRows bulk_matrix;              ///< this rank's part of Z' K Z, made symmetric
  SparseRows spring_rows;              ///< B Z, with entries only for this rank's points

private:
  const Springs &springs;
};

/// Makes it again if the tangent has changed since. Collective.
inline void keep_current(std::shared_ptr<const Subspace> &subspace, const Tangent &tangent) {
  if (subspace->revision == tangent.revision)
    return;
  const Subspace::Kind kind = subspace->kind;
  subspace.reset();
  subspace = std::make_shared<const Subspace>(tangent, kind);
}

/// Whether a spring or a substitution acts on each owned unknown.
std::vector<bool> find_coupled(const Tangent &tangent);

} // namespace asperity::driver
