#pragma once

#include <asperity/bem/solver.h>

namespace asperity::bem {

struct PooledSolution {
  /// The means at one pressure; harmonic ones of the stiffness and the tangent. It has no cells.
  Solution mean;
  double stiffness_error = 0; ///< the standard error; NaN with one scan
  std::vector<Solution> scans;
};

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

  const std::vector<ContactSolver> &solvers() const { return members; }
  const SolverSettings &settings() const { return members.front().settings(); }

private:
  std::vector<ContactSolver> members;
};

} // namespace asperity::bem
