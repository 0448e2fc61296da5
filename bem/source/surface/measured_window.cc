// Small holes are part of the sample, and are filled. A large unmeasured region is not: filled, it
// would be a smooth patch that carries no load. The scan is divided into blocks, so that scattered
// holes never join up. Connected empty blocks are a region, and the window is the largest rectangle
// of blocks that touches no large one.
#include "surface/measured_window.h"

#include "base/disjoint_sets.h"

#include <algorithm>
#include <cmath>

namespace asperity::bem {
namespace {

constexpr int most_blocks_along_a_side = 128, fewest_cells_along_a_block = 2;

/// A block is empty from this share of missing points on.
constexpr double empty_share = 0.75;

/// A region is large from this share of the scan on, and from this number of blocks.
constexpr double large_share = 0.01;
constexpr double fewest_large_blocks = 8;

/// A side is shortened by at most this share for the sake of quick transforms.
constexpr double most_trimmed_share = 0.05;

/// One flag for each block, row by row.
struct Blocks {
  int columns = 0, rows = 0;
  std::vector<bool> flags;

  bool at(int column, int row) const { return flags[std::size_t(row) * columns + column]; }
};

int blocks_along(int cells) {
  return std::clamp(cells / fewest_cells_along_a_block, 1, most_blocks_along_a_side);
}

int first_cell_of(int block, int blocks, int cells) { return int(long(block) * cells / blocks); }

Blocks find_empty_blocks(const Surface &surface) {
  const Grid &grid = surface.grid();
  Blocks empty{blocks_along(grid.nx), blocks_along(grid.ny)};
  for (int row = 0; row < empty.rows; ++row)
    for (int column = 0; column < empty.columns; ++column) {
      const int left = first_cell_of(column, empty.columns, grid.nx);
      const int right = first_cell_of(column + 1, empty.columns, grid.nx);
      const int bottom = first_cell_of(row, empty.rows, grid.ny);
      const int top = first_cell_of(row + 1, empty.rows, grid.ny);
      int missing = 0;
      for (int iy = bottom; iy < top; ++iy)
        for (int ix = left; ix < right; ++ix)
          missing += std::isnan(surface(ix, iy)) ? 1 : 0;
      empty.flags.push_back(missing >= empty_share * (right - left) * (top - bottom));
    }
  return empty;
}

/// The empty blocks whose eight neighbours are empty too, or lie outside. Streaks of holes, as
/// along the flanks of grooves, have none.
Blocks cores_of(const Blocks &empty) {
  Blocks cores{empty.columns, empty.rows};
  for (int row = 0; row < empty.rows; ++row)
    for (int column = 0; column < empty.columns; ++column) {
      bool is_core = true;
      for (int j = std::max(row - 1, 0); j <= std::min(row + 1, empty.rows - 1); ++j)
        for (int i = std::max(column - 1, 0); i <= std::min(column + 1, empty.columns - 1); ++i)
          is_core = is_core && empty.at(i, j);
      cores.flags.push_back(is_core);
    }
  return cores;
}

Blocks large_regions_of(const Blocks &cores) {
  const std::size_t count = cores.flags.size();
  const auto width = std::size_t(cores.columns);
  DisjointSets regions(count);
  for (std::size_t k = 0; k < count; ++k) {
    if (cores.flags[k] && k % width > 0 && cores.flags[k - 1])
      regions.join(k, k - 1);
    if (cores.flags[k] && k >= width && cores.flags[k - width])
      regions.join(k, k - width);
  }
  std::vector<double> sizes(count);
  for (std::size_t k = 0; k < count; ++k)
    sizes[regions.root(k)] += cores.flags[k] ? 1 : 0;

  const double least = std::max(large_share * double(count), fewest_large_blocks);
  Blocks large{cores.columns, cores.rows};
  for (std::size_t k = 0; k < count; ++k)
    large.flags.push_back(sizes[regions.root(k)] >= least);
  return large;
}

/// Adds the rim that cores_of took, and the partly empty blocks beyond it.
Blocks with_margin(const Blocks &large) {
  constexpr int margin = 2;
  Blocks grown{large.columns, large.rows};
  for (int row = 0; row < large.rows; ++row)
    for (int column = 0; column < large.columns; ++column) {
      bool is_near = false;
      for (int j = std::max(row - margin, 0); j <= std::min(row + margin, large.rows - 1); ++j)
        for (int i = std::max(column - margin, 0);
             i <= std::min(column + margin, large.columns - 1); ++i)
          is_near = is_near || large.at(i, j);
      grown.flags.push_back(is_near);
    }
  return grown;
}

/// As column, row, columns, rows.
std::array<int, 4> largest_free_rectangle(const Blocks &taken) {
  std::array<int, 4> best{};
  std::vector<int> free_rows(taken.columns); // in each column, up to the current row
  for (int row = 0; row < taken.rows; ++row)
    for (int right = 0; right < taken.columns; ++right) {
      free_rows[right] = taken.at(right, row) ? 0 : free_rows[right] + 1;
      int height = free_rows[right];
      for (int left = right; left >= 0 && height > 0; --left) {
        height = std::min(height, free_rows[left]);
        const int width = right - left + 1;
        if (width * height > best[2] * best[3])
          best = {left, row + 1 - height, width, height};
      }
    }
  return best;
}

/// Transforms are quickest on a multiple of 4 with no prime factor above 7.
int quick_count(int most) {
  for (int count = most - most % 4; count > 0 && count >= (1 - most_trimmed_share) * most;
       count -= 4) {
    int rest = count;
    for (const int prime : {2, 3, 5, 7})
      while (rest % prime == 0)
        rest /= prime;
    if (rest == 1)
      return count;
  }
  return most;
}

/// The first cell and the count.
std::array<int, 2> cells_of(int first_block, int block_count, int blocks, int cells) {
  const int first = first_cell_of(first_block, blocks, cells);
  const int available = first_cell_of(first_block + block_count, blocks, cells) - first;
  const int count = quick_count(available);
  return {first + (available - count) / 2, count};
}

} // namespace

std::optional<std::array<int, 4>> measured_window(const Surface &surface) {
  const Blocks large = large_regions_of(cores_of(find_empty_blocks(surface)));
  if (std::count(large.flags.begin(), large.flags.end(), true) == 0)
    return std::nullopt;
  const auto [column, row, columns, rows] = largest_free_rectangle(with_margin(large));
  const auto [ix, nx] = cells_of(column, columns, large.columns, surface.grid().nx);
  const auto [iy, ny] = cells_of(row, rows, large.rows, surface.grid().ny);
  return std::array{ix, iy, nx, ny};
}

} // namespace asperity::bem
