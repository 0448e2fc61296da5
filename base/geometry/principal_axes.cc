#include "base/geometry/principal_axes.h"

#include <Eigen/Eigenvalues>

#include <numeric>

namespace asperity {

void Gram::add(std::span<const double> row, double weight) {
  for (std::size_t i = 0; i < size; ++i)
    for (std::size_t j = 0; j < size; ++j)
      entries[i * size + j] += weight * row[i] * row[j];
}

std::vector<Gram::Axis> Gram::principal_axes() const {
  if (size == 0)
    return {};
  const auto n = Eigen::Index(size);
  const Eigen::MatrixXd matrix = Eigen::Map<const Eigen::MatrixXd>(entries.data(), n, n);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  std::vector<Axis> axes;
  for (Eigen::Index k = n - 1; k >= 0; --k) {
    const double *first = solver.eigenvectors().data() + k * n;
    axes.push_back({solver.eigenvalues()(k), {first, first + n}});
  }
  return axes;
}

std::vector<Gram::Axis> Gram::axes_above(double share) const {
  std::vector<Axis> axes = principal_axes();
  const double least = axes.empty() ? 0 : share * axes[0].value;
  std::erase_if(axes, [&](const Axis &axis) { return !(axis.value > least); });
  return axes;
}

std::vector<double> solve_along(const std::vector<Gram::Axis> &axes, std::span<const double> rhs) {
  std::vector<double> solution(rhs.size());
  for (const auto &[value, direction] : axes) {
    const double amount =
        std::inner_product(direction.begin(), direction.end(), rhs.begin(), 0.0) / value;
    for (std::size_t i = 0; i < direction.size(); ++i)
      solution[i] += amount * direction[i];
  }
  return solution;
}

} // namespace asperity
