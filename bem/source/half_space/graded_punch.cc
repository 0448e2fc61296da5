// The punch's forces are even in x and y, and smooth except at the rim. So Galerkin's method needs
// only products of a few functions along each axis: single cells at the rim, and polynomials on
// spans that double towards the middle. The kernel is nearly a short sum of products u(i) v(j),
// which makes the matrix a sum of Kronecker products. Conjugate gradients solve that.
#include "half_space/graded_punch.h"

#include "base/parallel.h"

#include <asperity/error.h>

#include <Eigen/Dense>
#include <span>

namespace asperity::bem {
namespace {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

/// Each further function on a span divides the forces' error by 5.8.
constexpr int functions_per_span = 8;

/// The kernel's sum of products is tested at offsets in this ratio, down to its own round-off.
constexpr double sample_ratio = 1.06;
constexpr double kernel_error = 1e-12;
constexpr int most_products = 80;

constexpr double graded_energy_reduction = 1e-22;
constexpr int most_graded_iterations = 1000;

/// Orthonormal polynomials on some cells, counted from the rim.
struct Span {
  Index first_cell, first_function;
  MatrixXd values; ///< [cell][function]
};

/// Even functions along one axis of the grid.
class GradedAxis {
public:
  explicit GradedAxis(Index cells) : cells(cells) {
    const Index half = (cells + 1) / 2;
    for (Index first = 0; first < half;) {
      const Index length = std::min(std::max<Index>(first, functions_per_span), half - first);
      const Index count = std::min<Index>(length, functions_per_span);
      MatrixXd powers = MatrixXd::Ones(length, count);
      for (Index k = 1; k < count; ++k)
        powers.col(k) = powers.col(k - 1).cwiseProduct(VectorXd::LinSpaced(length, -1, 1));
      spans.push_back(
          {first, size, powers.householderQr().householderQ() * MatrixXd::Identity(length, count)});
      first += length;
      size += count;
    }
    if (cells % 2 == 1) // the middle cell is its own mirror image, and so counts twice
      spans.back().values.bottomRows(1) /= 2;
  }

  /// [cell][function]
  MatrixXd functions() const {
    MatrixXd all = MatrixXd::Zero(cells, size);
    for (const auto &[first_cell, first_function, values] : spans)
      all.block(first_cell, first_function, values.rows(), values.cols()) = values;
    return all + all.colwise().reverse();
  }

  /// For each column of `factors`, the functions' products through that function of the offset.
  std::vector<MatrixXd> project(const MatrixXd &factors) const {
    std::vector<MatrixXd> matrices(factors.cols(), MatrixXd(size, size));
    for_chunks(spans.size(), 1, [&](std::size_t s, std::size_t /*end*/) {
      const Span &a = spans[s];
      for (const Span &b : std::span(spans).first(s + 1)) {
        const MatrixXd entries = 2 * correlate(a, b) * factors;
        for (Index m = 0; m < factors.cols(); ++m) {
          const auto block = entries.col(m).reshaped(a.values.cols(), b.values.cols());
          matrices[m].block(a.first_function, b.first_function, block.rows(), block.cols()) = block;
          matrices[m].block(b.first_function, a.first_function, block.cols(), block.rows()) =
              block.transpose();
        }
      }
    });
    return matrices;
  }

  const Index cells;
  Index size = 0;

private:
  /// [pair of functions][offset]: the sum of their products at that offset, mirror image included.
  MatrixXd correlate(const Span &a, const Span &b) const {
    MatrixXd sums = MatrixXd::Zero(a.values.cols() * b.values.cols(), cells);
    const MatrixXd mirrored = b.values.colwise().reverse();
    for (const bool is_mirrored : {false, true}) {
      const MatrixXd &other = is_mirrored ? mirrored : b.values;
      const Index start = is_mirrored ? cells - b.first_cell - other.rows() : b.first_cell;
      for (Index shift = 1 - a.values.rows(); shift < other.rows(); ++shift) {
        const Index first = std::max<Index>(0, -shift);
        const Index length = std::min(a.values.rows(), other.rows() - shift) - first;
        const MatrixXd products = a.values.middleRows(first, length).transpose() *
                                  other.middleRows(first + shift, length);
        sums.col(std::abs(start + shift - a.first_cell)) += products.reshaped();
      }
    }
    return sums;
  }

  std::vector<Span> spans;
};

std::vector<Index> sampled_offsets(Index cells) {
  std::vector<Index> offsets;
  for (Index k = 0; k < cells - 1; k = std::max(k + 1, Index(sample_ratio * double(k))))
    offsets.push_back(k);
  offsets.push_back(cells - 1);
  return offsets;
}

/// The kernel at (i, j) is row i of the first times row j of the second.
struct Products {
  MatrixXd along_x, along_y;
};

/// Cross approximation: each product takes out the row and the column of the worst sample.
Products split_kernel(int nx, int ny, const Influence &influence) {
  const std::vector<Index> xs = sampled_offsets(nx);
  const std::vector<Index> ys = sampled_offsets(ny);
  const MatrixXd samples =
      MatrixXd::NullaryExpr(Index(xs.size()), Index(ys.size()),
                            [&](Index i, Index j) { return influence(int(xs[i]), int(ys[j])); });
  MatrixXd errors = samples;
  MatrixXd u = MatrixXd::Zero(nx, most_products);
  MatrixXd v = MatrixXd::Zero(ny, most_products);
  int count = 0;
  for (; count < most_products; ++count) {
    Index row = 0;
    Index column = 0;
    if (errors.cwiseQuotient(samples).cwiseAbs().maxCoeff(&row, &column) < kernel_error)
      break;
    const int x = int(xs[row]);
    const int y = int(ys[column]);
    const VectorXd through_y =
        VectorXd::NullaryExpr(nx, [&](Index i) { return influence(int(i), y); }) -
        u * v.row(y).transpose();
    const VectorXd through_x =
        VectorXd::NullaryExpr(ny, [&](Index j) { return influence(x, int(j)); }) -
        v * u.row(x).transpose();
    u.col(count) = through_y / through_y[x];
    v.col(count) = through_x;
    errors -= u.col(count)(xs) * v.col(count)(ys).transpose();
  }
  return {u.leftCols(count), v.leftCols(count)};
}

/// An axis's matrices, in functions that make them nearly diagonal.
struct Projected {
  Projected(Index cells, const MatrixXd &factors, const VectorXd &line_kernel) {
    const GradedAxis axis(cells);
    MatrixXd columns(cells, factors.cols() + 1);
    columns << factors, line_kernel;
    matrices = axis.project(columns);
    const MatrixXd waves = Eigen::SelfAdjointEigenSolver<MatrixXd>(matrices.back()).eigenvectors();
    matrices.pop_back();
    for (MatrixXd &matrix : matrices)
      matrix = waves.transpose() * matrix * waves;
    functions = axis.functions() * waves;
  }

  MatrixXd functions;
  std::vector<MatrixXd> matrices;
};

MatrixXd solve_galerkin(const Projected &x, const Projected &y) {
  MatrixXd residual = x.functions.colwise().sum().transpose() * y.functions.colwise().sum();
  const MatrixXd zero = MatrixXd::Zero(residual.rows(), residual.cols());
  MatrixXd diagonal = zero;
  for (std::size_t m = 0; m < x.matrices.size(); ++m)
    diagonal += x.matrices[m].diagonal() * y.matrices[m].diagonal().transpose();

  MatrixXd solution = zero;
  MatrixXd direction = zero;
  double first = 0;
  double previous = HUGE_VAL;
  for (int iteration = 0; iteration < most_graded_iterations; ++iteration) {
    const MatrixXd guess = residual.cwiseQuotient(diagonal);
    const double energy = residual.cwiseProduct(guess).sum();
    if (iteration == 0)
      first = energy;
    if (energy <= graded_energy_reduction * first)
      return solution;
    direction = guess + energy / previous * direction;
    previous = energy;
    MatrixXd image = zero;
    for (std::size_t m = 0; m < x.matrices.size(); ++m)
      image += x.matrices[m] * direction * y.matrices[m];
    const double step = energy / direction.cwiseProduct(image).sum();
    solution += step * direction;
    residual -= step * image;
  }
  throw ConvergenceError("The flat punch did not converge. Check that the cells' two sides are in "
                         "the same unit.");
}

} // namespace

std::vector<double> graded_punch_forces(int nx, int ny, const Influence &influence) {
  const auto [u, v] = split_kernel(nx, ny, influence);
  // The kernel of a line load across the other axis.
  const Projected x(nx, u, u * v.colwise().sum().transpose());
  const Projected y(ny, v, v * u.colwise().sum().transpose());
  const MatrixXd along_x = x.functions * solve_galerkin(x, y);

  std::vector<double> forces(std::size_t(nx) * ny);
  Eigen::Map<MatrixXd> grid(forces.data(), nx, ny);
  const Index rows = (nx + 1) / 2;
  const Index columns = (ny + 1) / 2;
  grid.topLeftCorner(rows, columns).noalias() =
      along_x.topRows(rows) * y.functions.topRows(columns).transpose();
  grid.bottomLeftCorner(nx / 2, columns) = grid.topLeftCorner(nx / 2, columns).colwise().reverse();
  grid.rightCols(ny / 2) = grid.leftCols(ny / 2).rowwise().reverse();
  return forces;
}

} // namespace asperity::bem
