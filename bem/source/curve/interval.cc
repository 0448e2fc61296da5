// The stiffness of a pool errs in two ways. Its few scans scatter, and give only a rough estimate
// of that scatter, which Student's t allows for. And every window's edges err alike, which no
// scatter shows. That error grows with the share of the roughness in waves as long as the window.
// Both are taken as factors, so the range never reaches 0.
#include "surface/long_waves.h"

#include <asperity/bem/pool.h>

#include <boost/math/distributions/students_t.hpp>

#include <cmath>

namespace asperity::bem {
namespace {

constexpr double share_outside = 0.05;

/// The edges' relative error is a cubic in the share of long waves. It is fitted to levelled
/// windows of one to eight longest waves, which were cut from resolved surfaces.
constexpr double linear_edge_error = 0.25, cubic_edge_error = 2;

/// A periodic surface has no edges.
double edge_error(const Pool &pool) {
  double share = 0;
  for (const ContactSolver &solver : pool.solvers()) {
    const bool repeats = solver.surface().repetition() == Repetition::periodic &&
                         solver.settings().kernel == Kernel::periodic;
    share += repeats ? 0 : long_wave_share(solver.surface());
  }
  share /= double(pool.solvers().size());
  return linear_edge_error * share + cubic_edge_error * std::pow(share, 3);
}

} // namespace

double standard_errors_in_interval(std::size_t count) {
  if (count < 2)
    return std::nan("");
  return quantile(boost::math::students_t(double(count - 1)), 1 - share_outside / 2);
}

ConfidenceInterval Pool::stiffness_interval(const PooledSolution &solution) const {
  const double stiffness = solution.mean.stiffness;
  if (members.size() < 2)
    return {std::nan(""), std::nan("")};
  if (stiffness == 0 || std::isinf(stiffness))
    return {stiffness, stiffness};
  const double of_scatter =
      standard_errors_in_interval(members.size()) * solution.stiffness_error / stiffness;
  const double factor = std::exp(std::hypot(of_scatter, edge_error(*this)));
  return {stiffness / factor, stiffness * factor};
}

} // namespace asperity::bem
