// At a point, the second variation of the work is delta H : A : delta H for the displacement's
// gradient H. With the map M from delta H to the strain, A is M' tangent M, plus the stress
// stiffening S : (delta H' delta H). The enhanced strains are then condensed out.
#include "physics/solid/solid_cell.h"

#include "base/vectorised.h"

#include <Eigen/Cholesky>

namespace asperity::driver {
namespace {

/// Of the elastic moduli, in a regularised stiffness.
constexpr double regularising_share = 1e-3;

/// The entry of H that entry k of a node's gradient gives for its displacement along i, if any.
std::optional<std::array<int, 2>> entry_of_gradient(int dimension, int i, int k) {
  if (i < dimension && k < dimension)
    return std::array{i, k};
  if (dimension == 2 && i == 0) // the hoop strain
    return std::array{2, 2};
  return std::nullopt;
}

/// Adds the blocks on and below the diagonal. `moduli` is A by rows, and `rows` has room for A
/// times all gradients.
ASPERITY_VECTORISED void add_blocks(const double *__restrict moduli,
                                    std::span<const Vector3> gradients, std::size_t dimension,
                                    double *__restrict rows, double *__restrict matrix) {
  const std::size_t width = dimension * gradients.size();
  for (std::size_t r = 0; r < 3 * dimension; ++r)
    for (std::size_t b = 0; b < gradients.size(); ++b)
      for (std::size_t j = 0; j < dimension; ++j) {
        const double *entries = moduli + 9 * r + 3 * j;
        rows[r * width + dimension * b + j] = entries[0] * gradients[b][0] +
                                              entries[1] * gradients[b][1] +
                                              entries[2] * gradients[b][2];
      }
  for (std::size_t a = 0; a < gradients.size(); ++a)
    for (std::size_t i = 0; i < dimension; ++i) {
      const auto [x, y, z] = gradients[a];
      const double *own = rows + 3 * i * width;
      double *target = matrix + (dimension * a + i) * width;
      for (std::size_t column = 0; column < dimension * (a + 1); ++column)
        target[column] += x * own[column] + y * own[width + column] + z * own[2 * width + column];
    }
}

} // namespace

SolidCell::StrainMap SolidCell::green_strain_map(const Point &point) const {
  StrainMap map = StrainMap::Zero();
  for (int i = 0; i < dimension; ++i)
    for (int k = 0; k < 3; ++k)
      if (const auto entry = entry_of_gradient(dimension, i, k))
        map.col(3 * i + k) =
            to_mandel(outer(point.deformation[(*entry)[0]], unit_matrix[(*entry)[1]]));
  return map;
}

Eigen::Matrix<double, 9, 9>
SolidCell::stress_stiffness(const Point &point, const StrainMap &to_green, Stiffness parts) const {
  Mandel acting = point.second_piola_stress();
  if (parts == Stiffness::regularised) {
    const Spectrum principal(acting);
    const auto [a, b, c] = principal.values;
    acting = principal.with_values({std::max(a, 0.0), std::max(b, 0.0), std::max(c, 0.0)});
  }
  const Matrix3 stress = to_matrix(acting);
  Eigen::Matrix<double, 9, 9> found = Eigen::Matrix<double, 9, 9>::Zero();
  for (int i = 0; i < dimension; ++i)
    for (int k = 0; k < dimension; ++k)
      for (int l = 0; l < dimension; ++l)
        found(3 * i + k, 3 * i + l) = stress[k][l];
  if (dimension == 2)
    found(2, 2) = stress[2][2];
  if (point.logarithm && parts == Stiffness::whole) {
    const StrainMap curved =
        point.logarithm->curvature(point.response.stress).lazyProduct(to_green);
    found += to_green.transpose().lazyProduct(curved);
  }
  return found;
}

void SolidCell::get_stiffness(Stiffness parts, std::span<double> entries) {
  const auto size = Eigen::Index(dimension * kind->nodes());
  Eigen::Map<Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>> matrix(
      entries.data(), size, size);
  matrix.setZero();
  weighted_rows.resize(9 * size);
  coupling.setZero(mode_count, size);
  ModeMatrix of_modes = ModeMatrix::Zero(mode_count, mode_count);

  for (std::size_t q = 0; q < points.size(); ++q) {
    const Point &point = points[q];
    Moduli tangent = point.weight * point.response.tangent;
    if (parts == Stiffness::regularised && !point.response.is_elastic)
      tangent += regularising_share * point.weight * body->moduli;
    const StrainMap to_green = green_strain_map(point);
    const StrainMap to_strain = point.logarithm ? point.log_slope.lazyProduct(to_green) : to_green;
    const StrainMap to_stress = tangent.lazyProduct(to_strain);
    Eigen::Matrix<double, 9, 9> moduli = to_strain.transpose().lazyProduct(to_stress);
    if (parts == Stiffness::whole || (parts == Stiffness::regularised && theory.is_large))
      moduli += point.weight * stress_stiffness(point, to_green, parts);
    add_blocks(moduli.data(), gradients_at(q), dimension, weighted_rows.data(), entries.data());
    if (mode_count == 0)
      continue;

    const Modes stresses = tangent.lazyProduct(point.modes);
    of_modes.triangularView<Eigen::Lower>() += stresses.transpose().lazyProduct(point.modes);
    const Eigen::Matrix<double, Eigen::Dynamic, 9, Eigen::ColMajor, most_modes> on_modes =
        point.modes.transpose().lazyProduct(to_stress);
    const std::span<const Vector3> own = gradients_at(q);
    for (int a = 0; a < std::ssize(own); ++a)
      for (int i = 0; i < dimension; ++i)
        coupling.col(dimension * a + i) += own[a][0] * on_modes.col(3 * i) +
                                           own[a][1] * on_modes.col(3 * i + 1) +
                                           own[a][2] * on_modes.col(3 * i + 2);
  }

  if (mode_count > 0) {
    of_modes.llt().matrixL().solveInPlace(coupling);
    matrix.selfadjointView<Eigen::Lower>().rankUpdate(coupling.transpose(), -1);
  }
  for (Eigen::Index row = 0; row < size; ++row)
    for (Eigen::Index column = 0; column < row; ++column)
      matrix(column, row) = matrix(row, column);
}

} // namespace asperity::driver
