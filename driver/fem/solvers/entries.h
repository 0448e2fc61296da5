#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <functional>
#include <span>

namespace asperity::driver {

/// This rank's part of a vector.
using Entries = Eigen::VectorXd;
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Triplets = std::vector<Eigen::Triplet<double>>;

/// Sets its second argument, which has the right size, to a linear function of the first.
using Operator = std::function<void(const Entries &, Entries &)>;

template <class Dense> auto span_of(Dense &dense) {
  return std::span(dense.data(), std::size_t(dense.size()));
}

inline SparseRows make_sparse(std::size_t rows, std::size_t columns, const Triplets &triplets) {
  SparseRows matrix{Eigen::Index(rows), Eigen::Index(columns)};
  if (!triplets.empty())
    matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

} // namespace asperity::driver
