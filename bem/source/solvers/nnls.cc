// Lawson and Hanson's non-negative least squares on the dense matrix of the overlapping cells. The
// deepest overlap joins the passive set, and cells whose force would turn negative leave it.
#include "solvers/nnls.h"

#include "base/fail.h"
#include "interrupt.h"

#include <Eigen/Core>

#include <algorithm>

namespace asperity::bem {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// An overlap below this share of the approach is round-off.
constexpr double overlap_round_off = 1e-13;

/// The rounds allowed: so many for each cell, and some more.
constexpr Index rounds_per_cell = 5, spare_rounds = 10;

constexpr double gigabyte = 1e9;

struct Rotation {
  double cosine, sine;
};

/// The Cholesky factor R'R of the passive cells' block of a matrix, kept up to date.
class PassiveSet {
public:
  explicit PassiveSet(const Eigen::MatrixXd &matrix)
      : matrix(matrix), factor(matrix.rows(), matrix.rows()) {}

  void add(Index cell) {
    const auto n = Index(cells.size());
    VectorXd column = matrix(cells, cell);
    forward(column);
    factor.col(n).head(n) = column;
    factor(n, n) = std::sqrt(matrix(cell, cell) - column.squaredNorm());
    cells.push_back(cell);
  }

  /// Givens rotations make the factor triangular again.
  void remove(Index position) {
    cells.erase(cells.begin() + position);
    std::vector<Rotation> rotations;
    for (Index j = position; j < Index(cells.size()); ++j) {
      factor.col(j).head(j + 2) = factor.col(j + 1).head(j + 2);
      for (Index i = position; i <= j; ++i) {
        const double a = factor(i, j), b = factor(i + 1, j);
        if (i == j)
          rotations.push_back({a / std::hypot(a, b), b / std::hypot(a, b)});
        const auto [c, s] = rotations[i - position];
        factor(i, j) = c * a + s * b;
        factor(i + 1, j) = c * b - s * a;
      }
    }
  }

  VectorXd solve(VectorXd values) const {
    forward(values);
    for (Index j = values.size() - 1; j >= 0; --j) {
      values(j) /= factor(j, j);
      values.head(j) -= values(j) * factor.col(j).head(j);
    }
    return values;
  }

  std::vector<Index> cells;

private:
  void forward(VectorXd &values) const {
    for (Index j = 0; j < values.size(); ++j)
      values(j) = (values(j) - factor.col(j).head(j).dot(values.head(j))) / factor(j, j);
  }

  const Eigen::MatrixXd &matrix;
  Eigen::MatrixXd factor;
};

/// Moves towards the passive set's solution, dropping each cell whose force reaches zero.
int settle(PassiveSet &passive, const VectorXd &overlap, VectorXd &forces) {
  for (int pivots = 1;; ++pivots) {
    const VectorXd wish = passive.solve(overlap(passive.cells));
    double step = infinity;
    Index blocking = -1;
    for (Index k = 0; k < wish.size(); ++k) {
      const double force = forces(passive.cells[k]);
      if (wish(k) < 0 && force / (force - wish(k)) < step) {
        step = force / (force - wish(k));
        blocking = k;
      }
    }
    for (Index k = 0; k < wish.size(); ++k)
      forces(passive.cells[k]) += std::min(step, 1.0) * (wish(k) - forces(passive.cells[k]));
    if (blocking < 0)
      return pivots;
    forces(passive.cells[blocking]) = 0;
    passive.remove(blocking);
  }
}

} // namespace

void solve_nnls(const HalfSpace &half_space, const Terrain &terrain, const Problem &problem,
                std::size_t memory, State &state) {
  std::vector<double> depth = terrain.depth;
  for (const HeightLoss &lost : problem.losses)
    depth[lost.cell] += lost.loss / terrain.scale;
  std::vector<int> cells;
  for (std::size_t cell = 0; cell < depth.size(); ++cell)
    if (depth[cell] < problem.target)
      cells.push_back(int(cell));
  const auto n = Index(cells.size());
  const double bytes = 2 * sizeof(double) * double(n) * double(n); // the matrix and its factor
  if (bytes > double(memory))
    fail("The solver \"nnls\" needs {:.1f} GB of memory for {} overlapping cells, and may use "
         "{:.1f} GB. Use the solver \"auto\" (--solver, or Solver in a parameter file), a lower "
         "load or a coarser scan.",
         bytes / gigabyte, n, double(memory) / gigabyte);

  Eigen::MatrixXd matrix(n, n);
  VectorXd overlap(n), forces = VectorXd::Zero(n);
  for (Index b = 0; b < n; ++b) {
    overlap(b) = problem.target - depth[cells[b]];
    for (Index a = 0; a < n; ++a)
      matrix(a, b) = half_space.between(cells[a], cells[b]);
    matrix(b, b) += problem.diagonal;
  }

  PassiveSet passive(matrix);
  for (std::size_t k = 0; k < state.cells.size(); ++k) {
    const auto at = std::lower_bound(cells.begin(), cells.end(), int(state.cells[k]));
    if (at != cells.end() && *at == int(state.cells[k])) {
      passive.add(at - cells.begin());
      forces(at - cells.begin()) = state.forces[k];
    }
  }

  for (Index round = 0; n > 0; ++round) {
    if (round > rounds_per_cell * n + spare_rounds)
      throw ConvergenceError("NNLS did not converge. Use the solver \"auto\".");
    poll_interrupt();
    state.iterations += settle(passive, overlap, forces);
    VectorXd gap = -overlap;
    for (const Index cell : passive.cells)
      gap += forces(cell) * matrix.col(cell);
    gap(passive.cells).setZero();
    Index deepest = 0;
    if (gap.minCoeff(&deepest) >= -overlap_round_off * problem.target)
      break;
    passive.add(deepest);
  }

  const VectorXd ones = VectorXd::Ones(Index(passive.cells.size()));
  VectorXd rates = VectorXd::Zero(n);
  rates(passive.cells) = passive.solve(ones);
  state = {.approach = problem.target,
           .tangent = rates.sum(),
           .stiffness = rates.sum(),
           .iterations = state.iterations};
  for (Index k = 0; k < n; ++k)
    if (forces(k) > 0) {
      state.cells.push_back(cells[k]);
      state.forces.push_back(forces(k));
      state.gaps.push_back(0);
      state.rates.push_back(float(rates(k)));
    }
  if (problem.diagonal > 0) { // the elastic stiffness leaves out the wear
    matrix.diagonal().array() -= problem.diagonal;
    for (const Index cell : std::exchange(passive.cells, {}))
      passive.add(cell);
    state.stiffness = passive.solve(ones).sum();
  }
}

} // namespace asperity::bem
