// The baseline of the flow through a gap: the same finite volumes along x with fixed sides, handed
// to CHOLMOD as it comes.
#include "plain_flow.h"

#include "base/disjoint_sets.h"

#include <Eigen/CholmodSupport>

namespace asperity::benchmark {
namespace {

/// The unknown of each cell that hangs together with both sides; -1 for the others.
std::vector<int> number_cells(const bem::Gap &gap) {
  const std::size_t nx = gap.grid.nx;
  const std::vector<double> &heights = gap.heights;
  DisjointSets clusters(heights.size());
  for (std::size_t cell = 0; cell < heights.size(); ++cell) {
    if (heights[cell] > 0 && cell % nx > 0 && heights[cell - 1] > 0)
      clusters.join(cell, cell - 1);
    if (heights[cell] > 0 && cell >= nx && heights[cell - nx] > 0)
      clusters.join(cell, cell - nx);
  }
  std::vector<bool> has_start(heights.size());
  std::vector<bool> has_end(heights.size());
  for (std::size_t first = 0; first < heights.size(); first += nx) {
    has_start[clusters.root(first)] = true;
    has_end[clusters.root(first + nx - 1)] = true;
  }
  std::vector<int> unknowns(heights.size(), -1);
  int count = 0;
  for (std::size_t cell = 0; cell < heights.size(); ++cell)
    if (has_start[clusters.root(cell)] && has_end[clusters.root(cell)])
      unknowns[cell] = count++;
  return unknowns;
}

} // namespace

double plain_transmissivity(const bem::Gap &gap) {
  const std::size_t nx = gap.grid.nx;
  const std::vector<int> unknowns = number_cells(gap);
  const int count = std::ranges::max(unknowns) + 1;
  const auto cube = [&](std::size_t cell) { return std::pow(gap.heights[cell], 3); };
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(count);
  Eigen::VectorXd inlet = diagonal;
  Eigen::VectorXd outlet = diagonal;
  for (std::size_t cell = 0; cell < unknowns.size(); ++cell) {
    const int own = unknowns[cell];
    if (own < 0)
      continue;
    const auto link = [&](std::size_t other) {
      if (unknowns[other] < 0)
        return;
      const double conductance = 2 / (1 / cube(cell) + 1 / cube(other));
      entries.emplace_back(own, unknowns[other], -conductance);
      diagonal[own] += conductance;
      diagonal[unknowns[other]] += conductance;
    };
    if (cell % nx > 0)
      link(cell - 1);
    if (cell >= nx)
      link(cell - nx);
    inlet[own] = cell % nx == 0 ? 2 * cube(cell) : 0;
    outlet[own] = cell % nx == nx - 1 ? 2 * cube(cell) : 0;
  }
  for (int k = 0; k < count; ++k)
    entries.emplace_back(k, k, diagonal[k] + inlet[k] + outlet[k]);
  Eigen::SparseMatrix<double> matrix(count, count);
  matrix.setFromTriplets(entries.begin(), entries.end());
  const Eigen::CholmodDecomposition<Eigen::SparseMatrix<double>> factor(matrix);
  const Eigen::VectorXd pressures = factor.solve(inlet);
  return outlet.dot(pressures);
}

} // namespace asperity::benchmark
