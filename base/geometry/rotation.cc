#include "base/geometry/rotation.h"

#include <algorithm>
#include <numbers>

namespace asperity {
namespace {

/// Below this angle a rotation's axis is round-off, so whole turns take their axis from elsewhere.
constexpr double angle_without_axis = 1e-7;

/// The iteration for a polar factor doubles its digits, so after this change it has them all.
constexpr double last_polar_change = 1e-9;
constexpr int most_polar_iterations = 30;

/// The unit axis of a rotation by more than a right angle, up to its sign.
Vector3 axis_of_wide_turn(const Matrix3 &rotation, double cosine) {
  const Matrix3 along_axis = 0.5 * (rotation + transposed(rotation)) - cosine * unit_matrix;
  return normalised(std::ranges::max(along_axis, {}, norm));
}

} // namespace

Matrix3 displacement_by(const Vector3 &turn) {
  const double angle = norm(turn);
  if (angle == 0)
    return {};
  const Matrix3 across = crossing((1 / angle) * turn);
  const double versine = 2 * std::pow(std::sin(angle / 2), 2);
  return std::sin(angle) * across + versine * (across * across);
}

Vector3 turn_of(const Matrix3 &rotation, const Vector3 &near) {
  constexpr double whole_turn = 2 * std::numbers::pi;
  const Vector3 sine = axial_vector(rotation); // times the axis
  const double cosine = (trace(rotation) - 1) / 2;
  if (cosine > 0 && norm(sine) < angle_without_axis) {
    const double turns = std::round(norm(near) / whole_turn);
    return turns == 0 ? sine : sine + turns * whole_turn * normalised(near);
  }
  const Vector3 axis = cosine > 0 ? normalised(sine) : axis_of_wide_turn(rotation, cosine);
  const double angle = std::atan2(dot(sine, axis), cosine);
  const double turns = std::round((dot(near, axis) - angle) / whole_turn);
  return (angle + turns * whole_turn) * axis;
}

/// Higham's iteration. Adding the cofactors keeps R, and fills the direction that V lacks.
Matrix3 rotation_in(const Matrix3 &matrix) {
  Matrix3 rotation = matrix + cofactors(matrix);
  for (int iteration = 0; iteration < most_polar_iterations; ++iteration) {
    const Matrix3 change = 0.5 * (transposed(inverse(rotation)) - rotation);
    rotation += change;
    if (frobenius_norm(change) < last_polar_change)
      break;
  }
  return rotation;
}

} // namespace asperity
