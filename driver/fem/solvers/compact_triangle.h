#pragma once

#include "base/large_array.h"
#include "fem/solvers/local_vector.h"

struct cholmod_factor_struct;

namespace asperity::driver {

/// A copy of CHOLMOD's supernodal factor in single precision, for solves with one right-hand side.
class CompactTriangle {
public:
  /// Takes the factor's pattern.
  explicit CompactTriangle(const cholmod_factor_struct &factor);

  /// Rounds the factor itself too, so that both solve the same system.
  void take_values(cholmod_factor_struct &factor);

  void solve(Eigen::Ref<LocalVector> vector) const;

  /// Columns with the same rows.
  struct Supernode {
    int first_column, columns, rows;
    std::size_t first_row, first_value; ///< places in the lists of all
  };

private:
  /// Two branches that share no column, and then the supernodes from `trunk` to `end`.
  struct Tree {
    std::size_t trunk, end;
    std::vector<Tree> branches;
  };

  static std::vector<Supernode> lay_out(const cholmod_factor_struct &factor);
  Tree divide(std::size_t begin, std::size_t end,
              const std::vector<std::size_t> &first_below) const;
  void forward(const Tree &part, LocalVector &x, LocalVector &changes) const;
  void backward(const Tree &part, LocalVector &x) const;

  std::vector<Supernode> supernodes; // and an empty one at the end
  std::vector<int> rows, order;
  LargeArray<float> values;
  std::vector<double> inverse_diagonal;
  int most_rows = 0;
  Tree tree;
};

} // namespace asperity::driver
