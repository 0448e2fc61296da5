#pragma once

#include <array>
#include <cmath>
#include <span>

namespace asperity {

using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;

inline Vector3 operator+(const Vector3 &a, const Vector3 &b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vector3 operator-(const Vector3 &a, const Vector3 &b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Vector3 operator*(double s, const Vector3 &a) { return {s * a[0], s * a[1], s * a[2]}; }
inline void operator+=(Vector3 &a, const Vector3 &b) { a = a + b; }
inline double dot(const Vector3 &a, const Vector3 &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Vector3 cross(const Vector3 &a, const Vector3 &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double norm(const Vector3 &a) { return std::sqrt(dot(a, a)); }
inline Vector3 normalised(const Vector3 &a) { return (1 / norm(a)) * a; }

inline Vector3 operator*(const Matrix3 &m, const Vector3 &v) {
  return {dot(m[0], v), dot(m[1], v), dot(m[2], v)};
}
inline Matrix3 operator*(double s, const Matrix3 &m) { return {s * m[0], s * m[1], s * m[2]}; }
inline void operator+=(Matrix3 &a, const Matrix3 &b) {
  for (std::size_t row = 0; row < 3; ++row)
    a[row] += b[row];
}
/// The row vector v' m.
inline Vector3 operator*(const Vector3 &v, const Matrix3 &m) {
  return v[0] * m[0] + v[1] * m[1] + v[2] * m[2];
}
inline Matrix3 operator*(const Matrix3 &a, const Matrix3 &b) {
  return {a[0] * b, a[1] * b, a[2] * b};
}
inline constexpr Matrix3 unit_matrix = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// The matrix that takes b to a x b.
inline Matrix3 crossing(const Vector3 &a) {
  return {{{0, -a[2], a[1]}, {a[2], 0, -a[0]}, {-a[1], a[0], 0}}};
}

/// Two unit tangents and the normal. In 2D the second tangent points out of the plane.
inline Matrix3 frame_of(const Vector3 &normal, int dimension) {
  if (dimension == 2)
    return {{{normal[1], -normal[0], 0}, {0, 0, 1}, normal}};
  constexpr double nearly_along_x = 0.9; // too near to take a tangent from that axis
  const Vector3 axis = std::abs(normal[0]) < nearly_along_x ? Vector3{1, 0, 0} : Vector3{0, 1, 0};
  const Vector3 first = normalised(axis - dot(axis, normal) * normal);
  return {first, cross(normal, first), normal};
}

/// The greatest distance between two of a few points.
inline double diameter(std::span<const Vector3> points) {
  double greatest = 0;
  for (std::size_t a = 0; a < points.size(); ++a)
    for (const Vector3 &other : points.first(a))
      greatest = std::fmax(greatest, norm(points[a] - other));
  return greatest;
}

/// The smallest box around the points that were added.
struct Box {
  Vector3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void add(const Vector3 &point) {
    for (std::size_t c = 0; c < 3; ++c) {
      low[c] = std::fmin(low[c], point[c]);
      high[c] = std::fmax(high[c], point[c]);
    }
  }
  double diagonal() const { return norm(high - low); }
  Vector3 centre() const { return 0.5 * (low + high); }
};

} // namespace asperity
