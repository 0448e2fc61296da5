// Enhanced assumed strains (Simo and Rifai, 1990): modes of strain that a cell has beside those of
// its nodes, and whose amounts it finds by itself so that the stress does no work on them. Each has
// the mean 0, which passes the patch test on any cell, and on a ring too.
//
// A first-order quadrilateral or hexahedron gets the gradients of Wilson's bubbles 1 - s^2, taken
// with the Jacobian of its middle as Taylor did, and a dilatation for each product of two or three
// reference coordinates. It then bends without false shear, and has one condition on its volume.
//
// Plastic flow keeps the volume, which locks second-order cells too. In a body that yields they get
// the dilatations that leave them a linear pressure.
#include "physics/solid/solid_cell.h"

#include <Eigen/Cholesky>

#include <bit>

namespace asperity::driver {
namespace {

/// The modes are in balance at this share of the force that the cell's greatest strain would give.
constexpr double mode_round_off = 1e-14;
constexpr int most_mode_iterations = 50;

/// A step of the modes is shortened while the work's slope at its end passes this share of minus
/// that at its start.
constexpr double mode_overshoot = 0.5;
constexpr int most_mode_trials = 20;

Mandel dilatation(int dimension) { return {1, 1, dimension == 3 ? 1.0 : 0.0, 0, 0, 0}; }

} // namespace

int SolidCell::count_modes(const CellKind &kind, const SolidBody &body, bool yields) {
  const int dimension = kind.basis.dimension;
  if (!body.has_enhanced_strains)
    return 0;
  if (kind.is_linear_cube())
    return dimension * dimension + (1 << dimension) - dimension - 1;
  const bool may_lock = yields && body.idealisation != Idealisation::plane_stress;
  return may_lock ? int(kind.beyond_linear.cols()) : 0;
}

void SolidCell::add_bending_modes() {
  Matrix3 middle{};
  double volume = 0;
  for (const Point &point : points) {
    middle += (1 / double(points.size())) * point.jacobian;
    volume += point.weight;
  }
  const Matrix3 to_reference = inverse(middle);

  Modes mean = Modes::Zero(6, mode_count);
  for (std::size_t q = 0; q < points.size(); ++q) {
    Point &point = points[q];
    const Vector3 place = rule->points[q].reference - Vector3{0.5, 0.5, 0.5};
    const double scale = determinant(middle) / determinant(point.jacobian);
    point.modes.resize(6, mode_count);
    int mode = 0;
    for (int axis = 0; axis < dimension; ++axis) {
      const Vector3 gradient = scale * place[axis] * normalised(to_reference[axis]);
      for (int direction = 0; direction < dimension; ++direction) {
        point.modes.col(mode) = to_mandel(outer(unit_matrix[direction], gradient));
        ++mode;
      }
    }
    for (unsigned int axes = 0; axes < points.size(); ++axes) { // a bit for each
      if (std::popcount(axes) < 2)
        continue;
      double product = scale;
      for (int axis = 0; axis < dimension; ++axis)
        product *= (axes >> axis & 1U) != 0 ? place[axis] : 1;
      point.modes.col(mode) = product * dilatation(dimension);
      ++mode;
    }
    mean += point.weight / volume * point.modes;
  }
  for (Point &point : points)
    point.modes -= mean;
}

void SolidCell::add_volume_modes() {
  double volume = 0;
  for (const Point &point : points)
    volume += point.weight;
  for (std::size_t q = 0; q < points.size(); ++q) {
    const double scale = volume * rule->points[q].weight / points[q].weight;
    points[q].modes = scale * dilatation(dimension) * kind->beyond_linear.row(Eigen::Index(q));
  }
}

SolidCell::Amounts SolidCell::forces_on_modes() const {
  Amounts forces = Amounts::Zero(mode_count);
  for (const Point &point : points)
    forces += point.modes.transpose().lazyProduct(point.weight * point.response.stress);
  return forces;
}

/// The elastic amounts follow from one solve. Newton's method finds what yield adds to them, from
/// what it added last time.
bool SolidCell::balance_modes() {
  ModeMatrix stiffness = ModeMatrix::Zero(mode_count, mode_count);
  Amounts forces = Amounts::Zero(mode_count);
  double force_scale = 0;
  for (const Point &point : points) {
    const Modes stresses = (point.weight * body->moduli).eval().lazyProduct(point.modes);
    stiffness.triangularView<Eigen::Lower>() += stresses.transpose().lazyProduct(point.modes);
    forces += stresses.transpose().lazyProduct(point.compatible_strain);
    force_scale += point.weight * body->moduli(0, 0) * point.compatible_strain.norm();
  }
  const Amounts elastic = -stiffness.llt().solve(forces);
  if (!theory.yields) {
    respond(elastic);
    return true;
  }

  Eigen::Map<Amounts> surplus(new_history.last(mode_count).data(), mode_count);
  Amounts amounts = elastic + surplus;
  force_scale += stiffness.diagonal().maxCoeff() * amounts.norm();
  for (std::size_t q = 0; q < points.size(); ++q)
    force_scale +=
        points[q].weight * body->moduli(0, 0) * material->plastic_strain(history_at(history, q));
  respond(amounts);
  forces = forces_on_modes();
  for (int iteration = 0; iteration < most_mode_iterations; ++iteration) {
    if (forces.norm() <= mode_round_off * force_scale) {
      surplus = amounts - elastic;
      return true;
    }
    stiffness.setZero();
    for (const Point &point : points) {
      const Modes stresses =
          (point.weight * point.response.tangent).eval().lazyProduct(point.modes);
      stiffness.triangularView<Eigen::Lower>() += stresses.transpose().lazyProduct(point.modes);
    }
    Amounts step = -stiffness.llt().solve(forces);
    const Amounts first_forces = forces;
    for (int trial = 0; trial < most_mode_trials; ++trial) {
      respond(amounts + step);
      forces = forces_on_modes();
      const double descent = -first_forces.dot(step);
      const double slope = forces.dot(step);
      if (slope <= mode_overshoot * descent || trial + 1 == most_mode_trials)
        break;
      step *= descent / (descent + slope);
    }
    amounts += step;
  }
  return false;
}

} // namespace asperity::driver
