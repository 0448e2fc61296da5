#pragma once

#include <array>
#include <cmath>

namespace asperity::driver {

/// xx, yy, zz, xy, yz, xz. In axisymmetry zz is the hoop component.
using Symmetric = std::array<double, 6>;

/// a : b, the sum over all nine components.
inline double contract(const Symmetric &a, const Symmetric &b) {
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k)
    sum += a[k] * b[k] + 2 * a[3 + k] * b[3 + k];
  return sum;
}

inline double von_mises(const Symmetric &stress) {
  double square = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double difference = stress[k] - stress[(k + 1) % 3];
    square += difference * difference / 2 + 3 * stress[3 + k] * stress[3 + k];
  }
  return std::sqrt(square);
}

/// What a cell has at one of its nodes.
struct NodalState {
  Symmetric stress{}; ///< Cauchy's
  double plastic_strain = 0;
};

} // namespace asperity::driver
