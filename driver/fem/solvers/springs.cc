#include "fem/solvers/springs.h"

#include <Eigen/Eigenvalues>

namespace asperity::driver {
namespace {

/// Mirrored entries that differ by less than this share are equal.
constexpr double symmetry_round_off = 1e-12;

/// Friction ties the shear to the pressure, and not the reverse. Half of that on each side could be
/// indefinite, so it is left out.
Matrix3 symmetric_part(Matrix3 block) {
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j < i; ++j) {
      const bool are_equal =
          std::abs(block[i][j] - block[j][i]) <= symmetry_round_off * std::abs(block[i][j]);
      block[i][j] = are_equal ? block[i][j] : 0;
      block[j][i] = block[i][j];
    }
  return block;
}

bool is_semi_definite(const Matrix3 &block) {
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t j = (i + 1) % 3;
    if (block[i][i] < 0 || block[i][i] * block[j][j] < block[i][j] * block[i][j])
      return false;
  }
  return dot(block[0], cross(block[1], block[2])) >= 0;
}

/// With the sign of its negative eigenvalues turned.
Matrix3 absolute(Matrix3 block) {
  Eigen::Map<Eigen::Matrix3d> entries(block[0].data());
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> parts(entries);
  const Eigen::Matrix3d &axes = parts.eigenvectors();
  entries = axes * parts.eigenvalues().cwiseAbs().asDiagonal() * axes.transpose();
  return block;
}

} // namespace

Springs::Springs(const std::vector<SpringRows> &of_terms, std::size_t first_unknown,
                 std::size_t owned, const Ranks &ranks)
    : ranks(ranks) {
  Triplets entries;
  int count = 0;
  for (const SpringRows &term : of_terms)
    for (std::size_t k = 0; k < term.rows.size(); ++k) {
      if (k % term.directions == 0) {
        points.push_back({count, term.directions});
        may_be_negative.push_back(term.may_be_negative);
      }
      for (const auto &[unknown, weight] : term.rows[k])
        if (unknown >= first_unknown && unknown < first_unknown + owned)
          entries.emplace_back(count, unknown - first_unknown, weight);
      ++count;
    }
  rows = make_sparse(count, owned, entries);
  stiffnesses.resize(points.size());
}

void Springs::set_stiffnesses(std::size_t first_point, const std::vector<Matrix3> &given) {
  std::copy(given.begin(), given.end(), stiffnesses.begin() + std::ptrdiff_t(first_point));
}

void Springs::add_product(const LocalVector &x, LocalVector &product) const {
  LocalVector stretches = rows * x;
  ranks.sum(span_of(stretches));
  LocalVector forces = LocalVector::Zero(stretches.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const auto [first, directions] = points[k];
    for (int i = 0; i < directions; ++i)
      for (int j = 0; j < directions; ++j)
        forces[first + i] += stiffnesses[k][i][j] * stretches[first + j];
  }
  product.noalias() += rows.transpose() * forces;
}

std::vector<Matrix3> Springs::definite_stiffnesses() const {
  std::vector<Matrix3> blocks;
  blocks.reserve(stiffnesses.size());
  for (std::size_t k = 0; k < stiffnesses.size(); ++k) {
    const Matrix3 block = symmetric_part(stiffnesses[k]);
    blocks.push_back(may_be_negative[k] || is_semi_definite(block) ? block : absolute(block));
  }
  return blocks;
}

bool Springs::has_pattern_of(const Springs &other) const {
  const auto starts = [](const SparseRows &m) {
    return std::span(m.outerIndexPtr(), m.rows() + 1);
  };
  const auto columns = [](const SparseRows &m) {
    return std::span(m.innerIndexPtr(), m.nonZeros());
  };
  return std::ranges::equal(starts(rows), starts(other.rows)) &&
         std::ranges::equal(columns(rows), columns(other.rows));
}

SparseRows Springs::block_diagonal(const std::vector<Matrix3> &blocks) const {
  Triplets entries;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const auto [first, directions] = points[k];
    for (int i = 0; i < directions; ++i)
      for (int j = 0; j < directions; ++j)
        entries.emplace_back(first + i, first + j, blocks[k][i][j]);
  }
  return make_sparse(rows.rows(), rows.rows(), entries);
}

} // namespace asperity::driver
