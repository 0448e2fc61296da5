#pragma once

#include "base/ranks.h"
#include "fem/solvers/local_vector.h"

#include <memory>

namespace asperity::driver {

/// What the analysis of a pattern foresees.
struct FactorSize {
  double unknowns = 0, entries = 0, operations = 0;
  double bytes = 0;            ///< on the rank that needs the most
  double ordering_seconds = 0; ///< for the log alone
};

/// Cholesky's factor of a matrix that is the sum of the ranks' parts. Every member is collective.
class Factor {
public:
  virtual ~Factor() = default;

  /// The matrix must have the analysed pattern. False if it is not positive definite. Throws
  /// std::bad_alloc on all ranks if the memory runs out.
  virtual bool factorise(const SparseRows &part) = 0;

  /// Takes this rank's part of each right-hand side, and leaves the whole solution at its unknowns.
  virtual void solve(Eigen::Ref<Eigen::MatrixXd> columns) = 0;

  FactorSize size;
};

/// Each orders the pattern, of which it is given both triangles, and throws as factorise() does.
std::unique_ptr<Factor> analyse_with_cholmod(const SparseRows &matrix);
/// `unknowns` names the rows of this rank's part, with numbers that all ranks share.
std::unique_ptr<Factor> analyse_with_mumps(const SparseRows &part,
                                           const std::vector<std::uint32_t> &unknowns,
                                           const Ranks &ranks);
std::unique_ptr<Factor> analyse_on_first_rank(const SparseRows &part,
                                              const std::vector<std::uint32_t> &unknowns,
                                              const Ranks &ranks);

} // namespace asperity::driver
