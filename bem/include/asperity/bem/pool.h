#pragma once

#include <asperity/bem/solver.h>

namespace asperity::bem {

struct PooledSolution {
  /// The means at one pressure; harmonic ones of the stiffness and the tangent. It has no cells.
  Solution mean;
  double stiffness_error = 0; ///< the standard error; NaN with one scan
  std::vector<Solution> scans;
};

/// A range that holds the true value 19 times in 20.
struct ConfidenceInterval {
  double low = 0, high = 0;
};

/// The standard errors to each side of a mean of so many values that make such a range: Student's
/// t. NaN for one value.
double standard_errors_in_interval(std::size_t count);

/// Several scans of one face, which all carry the same pressure. A pool of one is that solver. All
/// members may be called from several threads at once.
class Pool {
public:
  Pool(std::span<const Surface> scans, const SolverSettings &settings);
  Pool(const ContactSolver &solver) : members{solver} {} // NOLINT(google-explicit-constructor)

  /// `start` changes the cost and not the result. Each scan keeps the losses that it had in
  /// `flattened`. Throws like ContactSolver::solve.
  PooledSolution solve(Control control, double value, const PooledSolution *start = nullptr,
                       const PooledSolution *flattened = nullptr) const;

  /// Of the whole face's stiffness, from the scans' scatter and the error of their edges. NaN with
  /// one scan.
  ConfidenceInterval stiffness_interval(const PooledSolution &solution) const;

  /// Like ContactSolver::warnings, and of a scan that lies far from the others or a window that is
  /// too small. Only scans with a name are singled out.
  std::vector<std::string> warnings(const PooledSolution &solution,
                                    const std::vector<std::string> &names = {}) const;

  /// The same scans with other settings.
  Pool with(const SolverSettings &settings) const;

  /// Means of the solvers' own.
  double full_closure() const;
  double closure_limit() const;

  /// The greatest pressure that every scan can carry; infinite without a hardness.
  double pressure_limit() const;

  /// A key for stored results: of the heights, the grids, the edges and the ratio of hardness to
  /// modulus. `start` and `further` tell apart results of the same scans.
  std::uint64_t key(std::string_view start, std::span<const double> further = {}) const;

  std::vector<Surface> surfaces() const;
  const std::vector<ContactSolver> &solvers() const { return members; }
  const SolverSettings &settings() const { return members.front().settings(); }

private:
  std::vector<ContactSolver> members;
};

} // namespace asperity::bem
