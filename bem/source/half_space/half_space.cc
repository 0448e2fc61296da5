// What depends on the grid alone: the influence matrix H in each form that the solvers multiply
// by, a stencil that roughly inverts it, and the flat punch.
#include "half_space/half_space.h"

#include "base/parallel.h"
#include "half_space/graded_punch.h"

#include <Eigen/Cholesky>

#include <numbers>
#include <numeric>

namespace asperity::bem {
namespace {

/// The preconditioner's spectrum is kept above this share of its central weight.
constexpr double least_symbol = 0.02;

/// Beyond this, the punch is faster on graded functions.
constexpr std::size_t most_cells_for_a_whole_punch = 1100000;

constexpr std::size_t table_chunk = 32;

/// The middle of the forces that displace only the centre of a small patch.
Stencil invert_locally(const Influence &influence) {
  constexpr int radius = 3, patch = 5, side = 2 * patch + 1;
  Eigen::MatrixXd matrix(side * side, side * side), quadrant(side, side);
  for (int k = 0; k < side * side; ++k)
    quadrant(k % side, k / side) = influence(k % side, k / side);
  for (int a = 0; a < side * side; ++a)
    for (int b = 0; b < side * side; ++b)
      matrix(a, b) = quadrant(std::abs(a % side - b % side), std::abs(a / side - b / side));
  const Eigen::VectorXd forces =
      matrix.llt().solve(Eigen::VectorXd::Unit(matrix.rows(), side * side / 2));
  const auto weight = [&](int i, int j) { return forces((patch + j) * side + patch + i); };

  // Truncation could make the stencil indefinite, which a shift of its diagonal mends.
  constexpr int samples = 12;
  double lowest = weight(0, 0);
  for (int a = 0; a <= samples; ++a)
    for (int b = 0; b <= samples; ++b) {
      double symbol = 0;
      for (int j = -radius; j <= radius; ++j)
        for (int i = -radius; i <= radius; ++i)
          symbol += weight(i, j) * std::cos(std::numbers::pi * (a * i + b * j) / samples);
      lowest = std::min(lowest, symbol);
    }
  const double shift = std::max(0.0, least_symbol * weight(0, 0) - lowest);
  return {radius, radius, [&](int i, int j) { return weight(i, j) + (i + j == 0 ? shift : 0); }};
}

} // namespace

HalfSpace::HalfSpace(const Grid &grid, Kernel kernel)
    : nx(grid.nx), ny(grid.ny), influence(kernel, grid.dy / grid.dx),
      convolution(nx, ny, influence), inverse_stencil(invert_locally(influence)),
      table_pitch(2 * nx + 8) {
  punch_forces = grid.cells() > most_cells_for_a_whole_punch
                     ? graded_punch_forces(nx, ny, influence)
                     : bonded_forces(*this, std::vector<double>(grid.cells(), 1.0));
  punch_compliance =
      double(1 / std::accumulate(punch_forces.begin(), punch_forces.end(), (long double)(0)));

  table.resize(table_pitch * ny);
  for_chunks(ny, table_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = begin; j < end; ++j) {
      double *centre = &table[j * table_pitch + nx - 1];
      for (int i = 0; i < nx; ++i) {
        centre[i] = influence(i, int(j));
        centre[-i] = centre[i];
      }
    }
  });

  for (const int coarsening : {2, 4, 8})
    if (SplitKernel::fits(influence, coarsening))
      splits.emplace_back(nx, ny, influence, coarsening);
  if (splits.empty())
    splits.emplace_back(nx, ny, influence, 1);
}

void HalfSpace::convolve(std::span<const double> force, std::span<double> displacement,
                         Convolution<double>::Buffer &buffer, bool inverse) const {
  convolution.apply({[&](int iy, double *row) {
                       std::copy_n(&force[std::size_t(iy) * nx], nx, row);
                       return true;
                     },
                     [](int /*iy*/) { return true; },
                     [&](int iy, const double *row) {
                       std::copy_n(row, nx, &displacement[std::size_t(iy) * nx]);
                     }},
                    buffer, inverse);
}

const SplitKernel &HalfSpace::split_kernel(std::size_t cells) const {
  return *std::min_element(splits.begin(), splits.end(), [&](const auto &a, const auto &b) {
    return a.cost(cells) < b.cost(cells);
  });
}

} // namespace asperity::bem
