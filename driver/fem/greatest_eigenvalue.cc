// Lanczos's method in the inner product of K, which ARPACK can only take from a product with K
// itself. Here each vector comes from a solve, so its product with K is the load that gave it.
#include "fem/eigensolver.h"

#include "base/geometry/principal_axes.h"

namespace asperity::driver {
namespace {

/// On the residual; the value's error is about its square.
constexpr double ritz_tolerance = 1e-4;
constexpr std::size_t most_lanczos_vectors = 80;

Gram::Axis greatest_ritz_pair(const std::vector<std::vector<double>> &columns) {
  Gram projected(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j)
    for (std::size_t i = 0; i <= j; ++i) {
      projected.entries[i * columns.size() + j] = columns[j][i];
      projected.entries[j * columns.size() + i] = columns[j][i];
    }
  return projected.principal_axes().front();
}

} // namespace

std::pair<double, Vector>
greatest_eigenvalue(const Field &field, const std::function<Vector(const Vector &)> &flexibility,
                    const std::function<Vector(const Vector &)> &matrix) {
  std::vector<Vector> basis;
  std::vector<Vector> loads; // K times each
  std::vector<std::vector<double>> columns;
  Gram::Axis ritz{0};
  Vector load = matrix(flexibility(irregular_vector(field, 0)));
  while (basis.size() < most_lanczos_vectors) {
    Vector motion = flexibility(load);
    const double length = std::sqrt(motion * load);
    const bool has_converged =
        !basis.empty() && length * std::abs(ritz.direction.back()) <= ritz_tolerance * ritz.value;
    if (has_converged || !(length > 0))
      break;
    basis.push_back(motion /= length);
    loads.push_back(load /= length);

    load = matrix(basis.back());
    std::vector<double> &column = columns.emplace_back();
    for (std::size_t k = 0; k < basis.size(); ++k) {
      column.push_back(basis[k] * load);
      load.add(-column.back(), loads[k]);
    }
    ritz = greatest_ritz_pair(columns);
  }

  Vector shape = field.zero;
  for (std::size_t k = 0; k < basis.size(); ++k)
    shape.add(ritz.direction[k], basis[k]);
  return {ritz.value, shape};
}

} // namespace asperity::driver
