#pragma once

#include "base/geometry/rotation.h"
#include "physics/materials/material.h"

#include <numbers>

namespace asperity::driver {

/// Of a matrix's symmetric part.
inline Mandel to_mandel(const Matrix3 &m) {
  constexpr double half_root = std::numbers::sqrt2 / 2;
  return {m[0][0],
          m[1][1],
          m[2][2],
          half_root * (m[0][1] + m[1][0]),
          half_root * (m[1][2] + m[2][1]),
          half_root * (m[0][2] + m[2][0])};
}

inline Matrix3 to_matrix(const Mandel &tensor) {
  constexpr double half_root = std::numbers::sqrt2 / 2;
  const double xy = half_root * tensor[3];
  const double yz = half_root * tensor[4];
  const double xz = half_root * tensor[5];
  return {{{tensor[0], xy, xz}, {xy, tensor[1], yz}, {xz, yz, tensor[2]}}};
}

/// A symmetric tensor's eigenvalues, and its unit eigenvectors as rows.
struct Spectrum {
  explicit Spectrum(const Mandel &tensor);

  /// The tensor that has these eigenvalues in place of its own.
  Mandel with_values(const Vector3 &others) const;

  Vector3 values{};
  Matrix3 axes{};
};

/// The true strain e = log(1 + 2 E) / 2 of Green's strain E.
class LogStrain {
public:
  explicit LogStrain(const Mandel &green);

  Mandel value() const;

  /// de / dE. It is symmetric, and also takes e's stress to Piola and Kirchhoff's second.
  Moduli slope() const;

  /// The second derivative of stress : e by E, for a constant stress.
  Moduli curvature(const Mandel &stress) const;

private:
  double first_difference(std::size_t i, std::size_t j) const;
  double second_difference(std::size_t i, std::size_t j, std::size_t k) const;

  Spectrum spectrum;
  Matrix3 first_differences{};
  Moduli to_principal; // takes a tensor to the principal axes
};

} // namespace asperity::driver
