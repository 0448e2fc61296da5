#pragma once

#include "base/parallel.h"

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <functional>
#include <span>

namespace asperity::driver {

/// This rank's part of a vector.
using LocalVector = Eigen::VectorXd;
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Triplets = std::vector<Eigen::Triplet<double>>;

/// Sets its second argument, which has the right size, to a linear function of the first.
using Operator = std::function<void(const LocalVector &, LocalVector &)>;

template <class Dense> auto span_of(Dense &dense) {
  return std::span(dense.data(), std::size_t(dense.size()));
}

/// Eigen's own product has no threads.
inline void multiply(const SparseRows &matrix, const LocalVector &x, LocalVector &product) {
  constexpr std::size_t rows_at_once = 4096;
  for_chunks(matrix.rows(), rows_at_once, [&](std::size_t begin, std::size_t end) {
    const auto count = Eigen::Index(end - begin);
    product.segment(Eigen::Index(begin), count).noalias() =
        matrix.middleRows(Eigen::Index(begin), count) * x;
  });
}

inline SparseRows make_sparse(std::size_t rows, std::size_t columns, const Triplets &triplets) {
  SparseRows matrix{Eigen::Index(rows), Eigen::Index(columns)};
  if (!triplets.empty())
    matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

} // namespace asperity::driver
