// A triangular solve is bound by the memory that it reads, and CHOLMOD's has no threads. Rounding L
// leaves L L' positive definite, and its error only slows the Krylov method around it. The vectors
// stay in double precision.
//
// A column is stored from the start of the group of lanes that holds its diagonal, with zeros up to
// and on that, and to the end of its last group. So no loop has a remainder.
#include "fem/solvers/compact_triangle.h"

#include "base/parallel.h"
#include "base/vectorised.h"

#include <cholmod.h>
#include <numeric>

namespace asperity::driver {
namespace {

using Supernode = CompactTriangle::Supernode;

constexpr int lanes = 8;

/// A tree is divided while it has this share of all entries, and this many.
constexpr double divided_share = 0.2;
constexpr std::size_t least_divided = 1 << 18;
/// The lighter of two branches has at least this share.
constexpr double least_branch = 0.35;

constexpr std::size_t supernodes_per_task = 16;

/// In entries.
constexpr int factor_read_ahead = 512;

int group_start(int row) { return row / lanes * lanes; }
int padded(int rows) { return group_start(rows + lanes - 1); }

std::span<const SuiteSparse_long> longs(const void *list, std::size_t count) {
  return {static_cast<const SuiteSparse_long *>(list), count};
}

ASPERITY_VECTORISED void eliminate(const Supernode &node, const float *__restrict column,
                                   const double *inverses, double *__restrict work) {
  const int end = padded(node.rows);
  for (int j = 0; j < node.columns; ++j) {
    const double known = work[j] * inverses[j];
    for (int i = group_start(j); i < end; i += lanes, column += lanes) {
      __builtin_prefetch(column + factor_read_ahead);
#pragma omp simd
      for (int k = 0; k < lanes; ++k)
        work[i + k] -= known * column[k];
    }
    work[j] = known;
  }
}

/// `column` is the end of the supernode's values.
ASPERITY_VECTORISED void substitute(const Supernode &node, const float *__restrict column,
                                    const double *inverses, double *__restrict work) {
  const int end = padded(node.rows);
  for (int j = node.columns - 1; j >= 0; --j) {
    std::array<double, lanes> sums{};
    for (int i = end - lanes; i >= group_start(j); i -= lanes) {
      column -= lanes;
      __builtin_prefetch(column - factor_read_ahead);
#pragma omp simd
      for (int k = 0; k < lanes; ++k)
        sums[k] += work[i + k] * column[k];
    }
    work[j] = (work[j] - std::reduce(sums.begin(), sums.end())) * inverses[j];
  }
}

} // namespace

std::vector<Supernode> CompactTriangle::lay_out(const cholmod_factor &factor) {
  const auto columns = longs(factor.super, factor.nsuper + 1);
  const auto rows = longs(factor.pi, factor.nsuper + 1);
  std::vector<Supernode> all;
  std::size_t values = 0;
  for (std::size_t s = 0; s < factor.nsuper; ++s) {
    const Supernode node{int(columns[s]), int(columns[s + 1] - columns[s]),
                         int(rows[s + 1] - rows[s]), std::size_t(rows[s]), values};
    for (int j = 0; j < node.columns; ++j)
      values += padded(node.rows) - group_start(j);
    all.push_back(node);
  }
  all.push_back({int(factor.n), 0, 0, std::size_t(rows.back()), values});
  return all;
}

CompactTriangle::CompactTriangle(const cholmod_factor &factor)
    : supernodes(lay_out(factor)), values(supernodes.back().first_value),
      inverse_diagonal(factor.n) {
  std::ranges::copy(longs(factor.s, supernodes.back().first_row), std::back_inserter(rows));
  std::ranges::copy(longs(factor.Perm, factor.n), std::back_inserter(order));

  // CHOLMOD lists each supernode right after all that lie below it.
  std::vector<std::size_t> first_below(factor.nsuper);
  std::iota(first_below.begin(), first_below.end(), 0);
  for (std::size_t s = 0; s < factor.nsuper; ++s) {
    const Supernode &node = supernodes[s];
    most_rows = std::max(most_rows, padded(node.rows));
    if (node.rows == node.columns)
      continue;
    const auto after_parent = std::ranges::upper_bound(
        supernodes, rows[node.first_row + node.columns], {}, &Supernode::first_column);
    std::size_t &of_parent = first_below[after_parent - supernodes.begin() - 1];
    of_parent = std::min(of_parent, first_below[s]);
  }
  tree = divide(0, factor.nsuper, first_below);
}

/// Takes supernodes into the trunk until what is left falls into two even parts.
auto CompactTriangle::divide(std::size_t begin, std::size_t end,
                             const std::vector<std::size_t> &first_below) const -> Tree {
  const auto weight = [&](std::size_t from, std::size_t to) {
    return double(supernodes[to].first_value - supernodes[from].first_value);
  };
  const double least =
      std::max<double>(least_divided, divided_share * weight(0, first_below.size()));
  for (std::size_t trunk = end; weight(begin, trunk) > least; --trunk)
    for (std::size_t cut = first_below[trunk - 1]; cut > begin; cut = first_below[cut - 1])
      if (std::min(weight(begin, cut), weight(cut, trunk)) > least_branch * weight(begin, trunk))
        return {trunk, end, {divide(begin, cut, first_below), divide(cut, trunk, first_below)}};
  return {begin, end, {}};
}

void CompactTriangle::take_values(cholmod_factor &factor) {
  const auto starts = longs(factor.px, factor.nsuper);
  for_chunks(factor.nsuper, supernodes_per_task, [&](std::size_t begin, std::size_t end) {
    for (std::size_t s = begin; s < end; ++s) {
      const Supernode &node = supernodes[s];
      float *target = &values[node.first_value];
      std::fill(target, values.data() + supernodes[s + 1].first_value, 0);
      for (int j = 0; j < node.columns; ++j) {
        double *column = static_cast<double *>(factor.x) + starts[s] + std::size_t(j) * node.rows;
        inverse_diagonal[node.first_column + j] = 1 / column[j];
        for (int i = j + 1; i < node.rows; ++i) {
          target[i - group_start(j)] = float(column[i]);
          column[i] = target[i - group_start(j)];
        }
        target += padded(node.rows) - group_start(j);
      }
    }
  });
}

/// What a part takes from later rows goes into `changes`, of which each thread has its own.
void CompactTriangle::forward(const Tree &part, LocalVector &x, LocalVector &changes) const {
  if (!part.branches.empty()) {
    LocalVector of_second = LocalVector::Zero(x.size());
    for_chunks(2, 1, [&](std::size_t k, std::size_t /*end*/) {
      forward(part.branches[k], x, k == 0 ? changes : of_second);
    });
    const Eigen::Index later = x.size() - supernodes[part.trunk].first_column;
    changes.tail(later) += of_second.tail(later);
  }
  std::vector<double> work(most_rows);
  for (std::size_t s = part.trunk; s < part.end; ++s) {
    const Supernode &node = supernodes[s];
    for (int j = 0; j < node.columns; ++j)
      work[j] = x[node.first_column + j] + changes[node.first_column + j];
    std::fill(work.begin() + node.columns, work.begin() + padded(node.rows), 0);
    eliminate(node, &values[node.first_value], &inverse_diagonal[node.first_column], work.data());
    std::copy_n(work.begin(), node.columns, x.begin() + node.first_column);
    for (int i = node.columns; i < node.rows; ++i)
      changes[rows[node.first_row + i]] += work[i];
  }
}

void CompactTriangle::backward(const Tree &part, LocalVector &x) const {
  std::vector<double> work(most_rows);
  for (std::size_t s = part.end; s > part.trunk; --s) {
    const Supernode &node = supernodes[s - 1];
    for (int i = 0; i < node.rows; ++i)
      work[i] = x[rows[node.first_row + i]];
    std::fill(work.begin() + node.rows, work.begin() + padded(node.rows), 0);
    substitute(node, values.data() + supernodes[s].first_value,
               &inverse_diagonal[node.first_column], work.data());
    std::copy_n(work.begin(), node.columns, x.begin() + node.first_column);
  }
  for_chunks(part.branches.size(), 1,
             [&](std::size_t k, std::size_t /*end*/) { backward(part.branches[k], x); });
}

void CompactTriangle::solve(Eigen::Ref<LocalVector> vector) const {
  LocalVector x(vector.size());
  for (Eigen::Index k = 0; k < x.size(); ++k)
    x[k] = vector[order[k]];
  LocalVector changes = LocalVector::Zero(x.size());
  forward(tree, x, changes);
  backward(tree, x);
  for (Eigen::Index k = 0; k < x.size(); ++k)
    vector[order[k]] = x[k];
}

} // namespace asperity::driver
