#include <asperity/bem/surface.h>

#include <Eigen/SparseCholesky>

#include <cmath>

namespace asperity::bem {

Surface fill_missing(const Surface &surface) {
  const Grid &grid = surface.grid();
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  std::vector<int> unknown(heights.size(), -1);
  int count = 0;
  for (std::size_t cell = 0; cell < heights.size(); ++cell)
    if (std::isnan(heights[cell]))
      unknown[cell] = count++;
  if (count == 0)
    return surface;

  // Laplace's equation on the missing points. Its solution has no peak of its own.
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd known = Eigen::VectorXd::Zero(count);
  for (std::size_t cell = 0; cell < heights.size(); ++cell) {
    const int row = unknown[cell], ix = int(cell % grid.nx), iy = int(cell / grid.nx);
    if (row < 0)
      continue;
    for (const auto &[i, j] : {std::pair{ix - 1, iy}, {ix + 1, iy}, {ix, iy - 1}, {ix, iy + 1}}) {
      if (i < 0 || j < 0 || i >= grid.nx || j >= grid.ny)
        continue;
      const double weight = j == iy ? grid.dy / grid.dx : grid.dx / grid.dy;
      entries.emplace_back(row, row, weight);
      if (const int column = unknown[std::size_t(j) * grid.nx + i]; column >= 0)
        entries.emplace_back(row, column, -weight);
      else
        known(row) += weight * surface(i, j);
    }
  }
  Eigen::SparseMatrix<double> laplacian(count, count);
  laplacian.setFromTriplets(entries.begin(), entries.end());
  const Eigen::VectorXd filled =
      Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(laplacian).solve(known);
  for (std::size_t cell = 0; cell < heights.size(); ++cell)
    if (unknown[cell] >= 0)
      heights[cell] = filled(unknown[cell]);
  return {grid, std::move(heights), surface.repetition()};
}

} // namespace asperity::bem
