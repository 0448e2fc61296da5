// Matrices of three by three, and finite rotations.
#pragma once

#include "base/geometry/vector3.h"

namespace asperity {

inline Matrix3 operator+(const Matrix3 &a, const Matrix3 &b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Matrix3 operator-(const Matrix3 &a, const Matrix3 &b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// The matrix a b'.
inline Matrix3 outer(const Vector3 &a, const Vector3 &b) { return {a[0] * b, a[1] * b, a[2] * b}; }

inline Matrix3 transposed(const Matrix3 &m) {
  return {{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}};
}
inline double trace(const Matrix3 &m) { return m[0][0] + m[1][1] + m[2][2]; }
inline double determinant(const Matrix3 &m) { return dot(m[0], cross(m[1], m[2])); }
inline Matrix3 cofactors(const Matrix3 &m) {
  return {cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
}
inline Matrix3 inverse(const Matrix3 &m) { return (1 / determinant(m)) * transposed(cofactors(m)); }

/// The root of the sum of the entries' squares.
inline double frobenius_norm(const Matrix3 &m) {
  return std::sqrt(dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2]));
}

/// What the rotation about a vector, by its length in radians, adds to a position. It keeps its
/// digits however small the turn is.
Matrix3 displacement_by(const Vector3 &turn);
inline Matrix3 rotation_by(const Vector3 &turn) { return unit_matrix + displacement_by(turn); }

/// The vector a for which the matrix's skew part takes b to a x b.
inline Vector3 axial_vector(const Matrix3 &m) {
  return 0.5 * Vector3{m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]};
}

/// Of the vectors that give a rotation, which differ by whole turns, the one nearest to `near`.
Vector3 turn_of(const Matrix3 &rotation, const Vector3 &near = {});

/// R in matrix = V R with a symmetric V. One of V's eigenvalues may be 0; the others are near 1.
Matrix3 rotation_in(const Matrix3 &matrix);

} // namespace asperity
