// What depends on the grid alone: the influence matrix H in each form that the solvers multiply
// by, a stencil that roughly inverts it, and the flat punch.
#include "half_space/half_space.h"

#include "base/parallel.h"
#include "half_space/graded_punch.h"
#include "half_space/split_kernel.h"
#include "half_space/whole_kernel.h"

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

/// A window that repeats may be smaller than the patch, and its images do not count there.
Stencil local_inverse(const Influence &influence) {
  constexpr int roomy = 64;
  if (is_punch(influence.kernel))
    return invert_locally(influence);
  return invert_locally(Influence(Kernel::periodic, {roomy, roomy, 1, influence.aspect()}));
}

Extent extent_of(int count, const Grid &grid, Kernel kernel) {
  const bool is_quick = Extent::is_quick_period(grid.nx) && Extent::is_quick_period(grid.ny);
  return is_quick && !is_punch(kernel) ? Extent::unpadded(count) : Extent::padded(count);
}

std::vector<double> punch_forces_of(const HalfSpace &half_space) {
  const Influence &influence = half_space.influence;
  const std::size_t cells = std::size_t(half_space.nx) * half_space.ny;
  if (cells > most_cells_for_a_whole_punch && is_punch(influence.kernel))
    return graded_punch_forces(half_space.nx, half_space.ny, influence);
  std::vector<double> field(cells, 1.0);
  if (is_punch(influence.kernel))
    return bonded_forces(half_space, std::move(field));
  field.assign(cells, 1 / (influence.mean() * double(cells)));
  return field;
}

} // namespace

HalfSpace::HalfSpace(const Grid &grid, Kernel kernel)
    : nx(grid.nx), ny(grid.ny), influence(kernel, grid),
      convolution(extent_of(nx, grid, kernel), extent_of(ny, grid, kernel),
                  influence.with_images(influence, 1, 1)),
      inverse_stencil(local_inverse(influence)) {
  punch_forces = punch_forces_of(*this);
  punch_compliance =
      double(1 / std::accumulate(punch_forces.begin(), punch_forces.end(), (long double)(0)));

  const int farthest = kernel == Kernel::mirrored ? 2 * nx : nx;
  table_pitch = nx + farthest + 8;
  table.resize(table_pitch * (ny + 1));
  for_chunks(ny + 1, table_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = begin; j < end; ++j) {
      double *centre = &table[j * table_pitch + nx - 1];
      for (int i = 0; i < farthest; ++i)
        centre[i] = influence(i, int(j));
      for (int i = 1; i < nx; ++i)
        centre[-i] = centre[i];
    }
  });

  for (const int coarsening : {2, 4, 8})
    if (SplitKernel::fits(nx, ny, influence, coarsening))
      products.push_back(std::make_unique<SplitKernel>(nx, ny, influence, coarsening));
  const Extent x = extent_of(nx, grid, kernel), y = extent_of(ny, grid, kernel);
  if (products.empty() || !x.is_padded())
    products.push_back(std::make_unique<WholeKernel>(x, y, influence));
}

double HalfSpace::between(std::uint32_t first, std::uint32_t second) const {
  const Place target = place_of(first);
  double sum = 0;
  for (int number = 0; number < influence.images(); ++number) {
    const Place source = image(place_of(second), number);
    sum += kernel_row(target.iy - source.iy)[target.ix - source.ix];
  }
  return sum;
}

void apply_to_field(const Convolution<double> &convolution, int nx, std::span<const double> field,
                    std::span<double> result, Convolution<double>::Buffer &buffer, bool inverse) {
  convolution.apply(
      {[&](int iy, double *row) {
         std::copy_n(&field[std::size_t(iy) * nx], nx, row);
         return true;
       },
       [](int /*iy*/) { return true; },
       [&](int iy, const double *row) { std::copy_n(row, nx, &result[std::size_t(iy) * nx]); }},
      buffer, inverse);
}

void HalfSpace::convolve(std::span<const double> force, std::span<double> displacement,
                         Convolution<double>::Buffer &buffer) const {
  apply_to_field(convolution, nx, force, displacement, buffer, false);
}

const Product &HalfSpace::product(std::size_t cells) const {
  return **std::min_element(products.begin(), products.end(), [&](const auto &a, const auto &b) {
    return a->cost(cells) < b->cost(cells);
  });
}

} // namespace asperity::bem
