#pragma once

#include "half_space/kernel.h"
#include "half_space/product.h"

namespace asperity::bem {

struct Place {
  int ix, iy;
};

/// Everything that depends on the grid's shape and the kernel alone. It is read-only, and shared
/// by all surfaces, moduli and threads. H is scaled to a unit diagonal, to which mirror images add.
class HalfSpace {
public:
  HalfSpace(const Grid &grid, Kernel kernel);

  /// The influence at the offsets (i, j) between any cell and any image, and at 8 more in i.
  const double *kernel_row(int j) const {
    const int row = std::min(std::abs(j), 2 * ny - j);
    return &table[row * table_pitch + nx - 1];
  }

  Place place_of(std::uint32_t cell) const { return {int(cell % nx), int(cell / nx)}; }

  /// One of a cell's influence.images(). The first is the cell itself.
  static Place image(Place place, int number) {
    if (number % 2 == 1) // beyond the edge at x = 0
      place.ix = -1 - place.ix;
    if (number >= 2) // beyond that at y = 0
      place.iy = -1 - place.iy;
    return place;
  }

  /// One entry of H.
  double between(std::uint32_t first, std::uint32_t second) const;

  /// H times a field on the whole grid.
  void convolve(std::span<const double> force, std::span<double> displacement,
                Convolution<double>::Buffer &buffer) const;

  /// The cheapest approximate product for this many cells.
  const Product &product(std::size_t cells) const;

  const int nx, ny;
  const Influence influence;
  const Convolution<double> convolution;
  const Stencil inverse_stencil;    ///< a local, positive definite guess at the inverse of H
  std::vector<double> punch_forces; ///< under a flat punch that sinks by 1
  double punch_compliance = 0;

private:
  std::size_t table_pitch = 0;
  std::vector<double> table;
  std::vector<std::unique_ptr<const Product>> products;
};

/// A convolution, or with `inverse` a guess at its inverse, of a whole field with nx columns.
void apply_to_field(const Convolution<double> &convolution, int nx, std::span<const double> field,
                    std::span<double> result, Convolution<double>::Buffer &buffer, bool inverse);

/// The forces that give `displacement` on the cells where it is not NaN, with none elsewhere.
std::vector<double> bonded_forces(const HalfSpace &half_space, std::vector<double> displacement);

} // namespace asperity::bem
