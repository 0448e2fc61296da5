// The factor is that of A = K + B' D0 B, and the tangent is A + B' C B with the change C = D - D0.
// With the flexibility F = B inverse(A) B', the change's forces f solve
//
//     (1 + C F) f = C B inverse(A) r,    and then    x = inverse(A) (r - B' f).
//
// F is dense, and gets a point's columns when the point first changes, so one that stays open costs
// nothing.
#include "fem/solvers/condensed.h"

#include "fem/solvers/krylov.h"

namespace asperity::driver {
namespace {

/// So many right-hand sides at once keep the solves with the factor in the cache.
constexpr Eigen::Index columns_at_once = 96;

constexpr int most_inner_iterations = 160;

} // namespace

Condensed::Condensed(const Tangent &tangent, std::unique_ptr<Factored> whole)
    : tangent(tangent), whole(std::move(whole)) {}

bool Condensed::update(const std::vector<Matrix3> &stiffnesses) {
  factored = stiffnesses;
  is_condensed.assign(factored.size(), false);
  points.clear();
  rows.clear();
  flexibility.resize(0, 0);
  return whole->update(stiffnesses);
}

void Condensed::follow_springs(double wanted) {
  reduction = wanted;
  inner_iterations = 0;
  const Springs &springs = tangent.springs;
  const Eigen::Index known = size();
  for (std::size_t k = 0; k < factored.size(); ++k) {
    if (is_condensed[k] || springs.stiffnesses[k] == factored[k])
      continue;
    is_condensed[k] = true;
    points.push_back(k);
    for (int direction = 0; direction < springs.points[k].directions; ++direction)
      rows.push_back(springs.points[k].first_row + direction);
  }
  if (size() > known)
    add_flexibilities(known);
}

void Condensed::add_flexibilities(Eigen::Index known) {
  Triplets chosen;
  for (Eigen::Index k = 0; k < size(); ++k)
    chosen.emplace_back(k, rows[k], 1);
  const SparseRows &all = whole->subspace->spring_rows;
  spring_rows = make_sparse(size(), all.rows(), chosen) * all;

  flexibility.conservativeResize(size(), size());
  for (Eigen::Index first = known; first < size(); first += columns_at_once) {
    const Eigen::Index count = std::min(columns_at_once, size() - first);
    Eigen::MatrixXd columns = spring_rows.middleRows(first, count).transpose();
    whole->factor->solve(columns);
    Eigen::MatrixXd stretches = spring_rows.topRows(first + count) * columns;
    tangent.ranks.sum(span_of(stretches));
    flexibility.block(0, first, first + count, count) = stretches;
  }
}

Entries Condensed::times_change(const Entries &stretches) const {
  Entries forces = Entries::Zero(size());
  Eigen::Index first = 0;
  for (const std::size_t k : points) {
    const int directions = tangent.springs.points[k].directions;
    const Matrix3 &now = tangent.springs.stiffnesses[k];
    for (int i = 0; i < directions; ++i)
      for (int j = 0; j < directions; ++j)
        forces[first + i] += (now[i][j] - factored[k][i][j]) * stretches[first + j];
    first += directions;
  }
  return forces;
}

void Condensed::apply(const Entries &residual, Entries &correction) {
  const SparseRows &expansion = whole->subspace->expansion;
  const Entries loads = expansion.transpose() * residual;
  Entries motion = loads;
  whole->factor->solve(motion);
  if (size() > 0) {
    Entries stretches = spring_rows * motion;
    tangent.ranks.sum(span_of(stretches));
    const auto multiply = [&](const Entries &forces, Entries &product) {
      product = forces + times_change(flexibility.selfadjointView<Eigen::Upper>() * forces);
    };
    const auto keep = [](const Entries &given, Entries &same) { same = given; };
    const double goal = reduction * std::sqrt(tangent.ranks.sum(residual.squaredNorm()));
    Entries forces = Entries::Zero(size());
    inner_iterations += flexible_gmres({multiply, keep}, times_change(stretches),
                                       {goal, most_inner_iterations}, forces);

    motion = loads - spring_rows.transpose() * forces;
    whole->factor->solve(motion);
  }
  correction.noalias() = expansion * motion;
}

} // namespace asperity::driver
