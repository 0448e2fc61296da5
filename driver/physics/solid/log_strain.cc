// In this strain a small-strain material serves for large ones: plastic flow keeps the volume, and
// the hardening curve is in true stress (Miehe, Apel and Lambrecht, 2002). In E's principal axes,
// the derivatives of a function f(E) are its divided differences (Daleckii and Krein):
//
//     de(i, j) = f[i, j] dE(i, j),    d2e(i, j) = 2 sum over k of f[i, k, j] dE(i, k) dE(k, j).
#include "physics/solid/log_strain.h"

#include <Eigen/Eigenvalues>

#include <algorithm>

namespace asperity::driver {
namespace {

/// Three principal strains within this of each other count as one in a second difference, where its
/// round-off and its error then meet.
constexpr double same_principal_strain = 1e-7;

/// The row and the column of each of Mandel's components.
constexpr std::array<std::array<std::size_t, 2>, 6> places = {
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

} // namespace

Spectrum::Spectrum(const Mandel &tensor) {
  const Matrix3 matrix = to_matrix(tensor);
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(
      Eigen::Matrix3d(Eigen::Map<const Eigen::Matrix3d>(matrix[0].data())));
  for (int i = 0; i < 3; ++i) {
    values[i] = solver.eigenvalues()[i];
    std::copy_n(solver.eigenvectors().col(i).data(), 3, axes[i].begin());
  }
}

Mandel Spectrum::with_values(const Vector3 &others) const {
  Matrix3 sum{};
  for (std::size_t i = 0; i < 3; ++i)
    sum += outer(others[i] * axes[i], axes[i]);
  return to_mandel(sum);
}

LogStrain::LogStrain(const Mandel &green) : spectrum(green) {
  for (int row = 0; row < 6; ++row) {
    const auto [i, j] = places[row];
    const double factor = i == j ? 1 : std::numbers::sqrt2;
    to_principal.row(row) = factor * to_mandel(outer(spectrum.axes[i], spectrum.axes[j]));
    first_differences[i][j] = first_difference(i, j);
    first_differences[j][i] = first_differences[i][j];
  }
}

Mandel LogStrain::value() const {
  Vector3 logarithms{};
  for (std::size_t i = 0; i < 3; ++i)
    logarithms[i] = std::log1p(2 * spectrum.values[i]) / 2;
  return spectrum.with_values(logarithms);
}

double LogStrain::first_difference(std::size_t i, std::size_t j) const {
  const double square = 1 + 2 * spectrum.values[j]; // of the stretch
  const double growth = 2 * (spectrum.values[i] - spectrum.values[j]) / square;
  return (growth == 0 ? 1 : std::log1p(growth) / growth) / square;
}

/// The eigenvalues rise, so sorting the indices sorts them.
double LogStrain::second_difference(std::size_t i, std::size_t j, std::size_t k) const {
  const auto [low, high] = std::minmax({i, j, k});
  const std::size_t middle = i + j + k - low - high;
  const double spread = spectrum.values[high] - spectrum.values[low];
  if (spread < same_principal_strain)
    return -1 / std::pow(1 + 2 * spectrum.values[middle], 2);
  return (first_differences[high][middle] - first_differences[middle][low]) / spread;
}

Moduli LogStrain::slope() const {
  Mandel differences;
  for (int row = 0; row < 6; ++row)
    differences[row] = first_differences[places[row][0]][places[row][1]];
  const Moduli scaled = differences.asDiagonal() * to_principal;
  return to_principal.transpose().lazyProduct(scaled);
}

Moduli LogStrain::curvature(const Mandel &stress) const {
  // Each component (i, j) of a tensor is this share of one of Mandel's.
  constexpr std::array<std::array<int, 3>, 3> component = {{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}}};
  const auto share = [](std::size_t i, std::size_t j) {
    return i == j ? 1 : std::numbers::sqrt2 / 2;
  };

  const Matrix3 principal_stress = to_matrix(to_principal * stress);
  Moduli in_principal = Moduli::Zero();
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j <= i; ++j)
      for (std::size_t k = 0; k < 3; ++k) {
        const double entry =
            2 * principal_stress[i][j] * second_difference(i, k, j) * share(i, k) * share(k, j);
        in_principal(component[i][k], component[k][j]) += entry;
        if (i != j)
          in_principal(component[k][j], component[i][k]) += entry;
      }
  const Moduli turned = in_principal.lazyProduct(to_principal);
  return to_principal.transpose().lazyProduct(turned);
}

} // namespace asperity::driver
