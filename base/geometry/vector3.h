#pragma once

#include <array>
#include <cmath>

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
