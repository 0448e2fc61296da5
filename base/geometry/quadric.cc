// In the frame of its own normal the quadric is w = a + b s + c t + q(s, t) + k w^2, where k is the
// greater principal value of q. That is exact for circles, cylinders and spheres. Each pass takes
// the normal and k from the one before.
#include "base/geometry/quadric.h"

#include <Eigen/Dense>

#include <numbers>

namespace asperity {
namespace {

/// A curvature that the points show less well than this, as across a single row, is taken as 0.
constexpr double least_visible_curvature = 1e-2;

/// The passes end once the normal and k change by less than this.
constexpr double settled = 1e-11;

/// One pass, with lengths in the size. False if the points are too few to check the fit.
bool improve(Quadric &quadric, double &greater, const std::vector<Vector3> &points, double size,
             int dimension) {
  const Matrix3 frame = frame_of(quadric.normal, dimension);
  const auto count = Eigen::Index(points.size());
  Eigen::MatrixXd linear(count, dimension);
  Eigen::MatrixXd quadratic(count, 3);
  Eigen::VectorXd heights(count);
  for (Eigen::Index n = 0; n < count; ++n) {
    const Vector3 arm = (1 / size) * (points[n] - quadric.origin);
    const double s = dot(arm, frame[0]);
    const double t = dot(arm, frame[1]);
    const double w = dot(arm, frame[2]);
    linear.row(n) = Eigen::RowVector3d(1, s, t).head(dimension);
    quadratic.row(n) << s * s, std::numbers::sqrt2 * s * t, t * t;
    heights(n) = w - greater * w * w;
  }

  // The plane is fitted first, so that a curvature which does not show takes nothing from it.
  const auto plane = linear.colPivHouseholderQr();
  const Eigen::MatrixXd curved = quadratic - linear * plane.solve(quadratic);
  Eigen::JacobiSVD<Eigen::MatrixXd> bending(curved, Eigen::ComputeThinU | Eigen::ComputeThinV);
  bending.setThreshold(least_visible_curvature);
  if (count <= dimension + bending.rank())
    return false;
  const Eigen::Vector3d q = bending.solve(heights);
  const Eigen::VectorXd tilt = plane.solve(heights - quadratic * q);

  const double mixed = q(1) / std::numbers::sqrt2;
  const Matrix3 local = {{{q(0), mixed, 0}, {mixed, q(2), 0}, {0, 0, greater}}};
  quadric.bend = {};
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j < 3; ++j)
      for (std::size_t c = 0; c < 3; ++c)
        quadric.bend[c] += local[i][j] / size * frame[i][c] * frame[j];
  quadric.offset = size * tilt(0);
  quadric.misfit = size * (heights - quadratic * q - linear * tilt).norm() / std::sqrt(count);
  for (int axis = 1; axis < dimension; ++axis)
    quadric.normal += -tilt(axis) * frame.at(axis - 1);
  quadric.normal = normalised(quadric.normal);

  const double mean = (q(0) + q(2)) / 2;
  greater = mean + std::copysign(std::hypot((q(0) - q(2)) / 2, mixed), mean);
  return true;
}

} // namespace

std::optional<Quadric> fit_quadric(Quadric plane, const std::vector<Vector3> &points, double size,
                                   int dimension, int most_passes) {
  Quadric quadric = plane;
  double greater = 0;
  for (int pass = 0; pass < most_passes; ++pass) {
    const Vector3 last_normal = quadric.normal;
    const double last_greater = greater;
    if (!improve(quadric, greater, points, size, dimension))
      return std::nullopt;
    if (norm(quadric.normal - last_normal) + std::abs(greater - last_greater) < settled)
      break;
  }
  return quadric;
}

} // namespace asperity
