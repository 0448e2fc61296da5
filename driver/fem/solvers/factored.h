#pragma once

#include "base/stopwatch.h"
#include "fem/solvers/factor.h"
#include "fem/solvers/preconditioner.h"
#include "fem/solvers/subspace.h"

namespace asperity::driver {

/// The exact solution within a subspace, from a factor that is kept.
class Factored : public Preconditioner {
public:
  /// Only orders the unknowns, so that the factor's size can be seen first. Collective.
  Factored(std::shared_ptr<const Subspace> given, const Tangent &tangent)
      : subspace(std::move(given)), tangent(tangent), ranks(tangent.ranks) {
    const SparseRows pattern = matrix(tangent.springs.stiffnesses);
    const Stopwatch stopwatch;
    if (ranks.size == 1)
      factor = analyse_with_cholmod(pattern);
    else if (suits_one_rank())
      factor = analyse_on_first_rank(pattern, subspace->unknowns, ranks);
    else
      factor = analyse_with_mumps(pattern, subspace->unknowns, ranks);
    factor->size.ordering_seconds = stopwatch.seconds();
  }

  bool update(const std::vector<Matrix3> &stiffnesses) override {
    keep_current(subspace, tangent);
    return factor->factorise(matrix(stiffnesses));
  }

  void apply(const LocalVector &residual, LocalVector &correction) override {
    LocalVector reduced(subspace->size());
    multiply(subspace->restriction, residual, reduced);
    factor->solve(reduced);
    multiply(subspace->expansion, reduced, correction);
  }

  std::shared_ptr<const Subspace> subspace;
  std::unique_ptr<Factor> factor;

private:
  /// A coarse level is solved very often. Up to these sizes one rank does that faster than all.
  bool suits_one_rank() const {
    constexpr int most_ranks = 4;
    constexpr double most_unknowns = 1e5;
    return subspace->kind == Subspace::Kind::first_order && ranks.size <= most_ranks &&
           ranks.sum(double(subspace->size())) <= most_unknowns;
  }

  SparseRows matrix(const std::vector<Matrix3> &stiffnesses) const {
    SparseRows sum;
    ranks.together([&] { sum = subspace->bulk_matrix + subspace->spring_matrix(stiffnesses); });
    return sum;
  }

  const Tangent &tangent;
  Ranks ranks;
};

} // namespace asperity::driver
