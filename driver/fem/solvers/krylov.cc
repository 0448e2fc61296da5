// Hestenes and Stiefel's method, and Saad's (1993). deal.II's GMRES applies the preconditioner once
// more than it iterates, which with a good factor doubles the cost.
#include "fem/solvers/krylov.h"

#include <Eigen/Jacobi>

namespace asperity::driver {
namespace {

/// GMRES starts anew after this many iterations, each of which keeps two vectors.
constexpr int longest_cycle = 80;

/// A new vector of which less than this share is left after orthogonalising gets a second pass.
constexpr double cancelled_share = 1e-3;

/// Removes the parts along the basis, and adds them to `parts`. Returns the norm of the rest.
double orthogonalise(const std::vector<LocalVector> &basis, const Preconditioned &system,
                     LocalVector &vector, Eigen::Ref<LocalVector> parts) {
  for (std::size_t k = 0; k < basis.size(); ++k) {
    const double part = system.dot(basis[k], vector);
    vector -= part * basis[k];
    parts[Eigen::Index(k)] += part;
  }
  return system.norm(vector);
}

/// Leaves the norm of the residual that it believes it has reached in `left`.
int gmres_cycle(const Preconditioned &system, const LocalVector &residual, const Stopping &stopping,
                LocalVector &x, double &left) {
  const int most = std::min(stopping.most_iterations, longest_cycle);
  std::vector<LocalVector> basis = {residual / left};
  std::vector<LocalVector> directions;
  std::vector<Eigen::JacobiRotation<double>> rotations;
  Eigen::MatrixXd triangle = Eigen::MatrixXd::Zero(most + 1, most);
  LocalVector target = left * LocalVector::Unit(most + 1, 0);
  int count = 0;
  while (count < most && left > stopping.goal) {
    LocalVector &direction = directions.emplace_back(residual.size());
    LocalVector next(residual.size());
    system.precondition(basis.back(), direction);
    system.multiply(direction, next);
    auto column = triangle.col(count);
    double rest = orthogonalise(basis, system, next, column);
    if (rest < cancelled_share * column.norm())
      rest = orthogonalise(basis, system, next, column);
    column[count + 1] = rest;
    basis.emplace_back(next / rest);

    for (int k = 0; k < count; ++k)
      column.applyOnTheLeft(k, k + 1, rotations[k].adjoint());
    rotations.emplace_back().makeGivens(column[count], column[count + 1]);
    column.applyOnTheLeft(count, count + 1, rotations.back().adjoint());
    target.applyOnTheLeft(count, count + 1, rotations.back().adjoint());
    ++count;
    left = std::abs(target[count]);
  }

  const LocalVector amounts =
      triangle.topLeftCorner(count, count).triangularView<Eigen::Upper>().solve(target.head(count));
  for (int k = 0; k < count; ++k)
    x += amounts[k] * directions[k];
  return count;
}

} // namespace

int conjugate_gradients(const Preconditioned &system, LocalVector residual,
                        const Stopping &stopping, LocalVector &x) {
  LocalVector corrected(residual.size());
  LocalVector product(residual.size());
  LocalVector direction = LocalVector::Zero(residual.size());
  double last_energy = HUGE_VAL;
  int count = 0;
  while (count < stopping.most_iterations && system.norm(residual) > stopping.goal) {
    ++count;
    system.precondition(residual, corrected);
    const double energy = system.dot(residual, corrected);
    direction = corrected + energy / last_energy * direction;
    last_energy = energy;

    system.multiply(direction, product);
    const double curvature = system.dot(direction, product);
    if (!(curvature > 0))
      break;
    x += energy / curvature * direction;
    residual -= energy / curvature * product;
  }
  return count;
}

int flexible_gmres(const Preconditioned &system, LocalVector residual, const Stopping &stopping,
                   LocalVector &x) {
  int count = 0;
  double left = system.norm(residual);
  while (count < stopping.most_iterations && left > stopping.goal) {
    LocalVector change = LocalVector::Zero(x.size());
    count += gmres_cycle(system, residual, {stopping.goal, stopping.most_iterations - count},
                         change, left);
    x += change;
    if (count == stopping.most_iterations || !(left > stopping.goal))
      break;
    LocalVector product(x.size());
    system.multiply(change, product);
    residual -= product;
    left = system.norm(residual);
  }
  return count;
}

} // namespace asperity::driver
