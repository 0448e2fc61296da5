// A cycle smooths, solves on the corners, and smooths again. Every unknown that a spring acts on
// belongs to the coarse level, and the smoother leaves those alone. So it sees only the bulk's
// matrix, and the cycle is as good on a tie as on a soft joint.
//
// The smoother is Chebyshev's of the fourth kind (Lottes, 2023) on the nodes' blocks, in single
// precision.
#include "fem/solvers/two_level.h"

#include "base/parallel.h"

#include <Eigen/LU>

#include <optional>

namespace asperity::driver {
namespace {

constexpr int smoothing_degree = 2;

/// The power method nears the greatest eigenvalue from below.
constexpr int power_iterations = 12;
constexpr float eigenvalue_margin = 1.1F;

constexpr std::size_t smoothed_nodes_per_task = 4096;

using Singles = Eigen::VectorXf;

/// It works on the matrix over its scale.
class Smoother {
public:
  explicit Smoother(const Tangent &tangent)
      : matrix(tangent.bulk, 1 / tangent.scale), inverses(matrix.diagonal_blocks()),
        step(tangent.owned()), product(tangent.owned()) {
    std::vector<bool> is_left_alone = find_coupled(tangent);
    for (const std::size_t row : tangent.held)
      is_left_alone[row] = true;
    invert_blocks(is_left_alone);
    greatest = eigenvalue_margin * estimate_greatest_eigenvalue(tangent.ranks);
  }

  /// Returns the correction. If `follows`, the residual is left as it is after that.
  Singles smooth(Singles &residual, bool follows) {
    Singles correction = Singles::Zero(residual.size());
    step.setZero();
    for (int k = 1; k <= smoothing_degree; ++k) {
      const float odd = 2.0F * float(k) + 1;
      advance((odd - 4) / odd, 4 * (odd - 2) / odd / greatest, residual, correction);
      if (k == smoothing_degree && !follows)
        break;
      matrix.multiply(span_of(step), span_of(product));
      residual -= product;
    }
    return correction;
  }

private:
  void invert_blocks(const std::vector<bool> &is_left_alone) {
    const int n = matrix.components;
    for (std::size_t node = 0; node < matrix.graph.owned; ++node) {
      Eigen::Map<Eigen::MatrixXf> block(&inverses[node * n * n], n, n);
      Eigen::Vector3f is_smoothed = Eigen::Vector3f::Zero();
      for (int c = 0; c < n; ++c)
        is_smoothed[c] = is_left_alone[n * node + c] ? 0 : 1;
      const Eigen::Matrix3f keep = is_smoothed.asDiagonal();
      Eigen::Matrix3f padded = Eigen::Matrix3f::Zero();
      padded.topLeftCorner(n, n) = block;
      padded = keep * padded * keep + (Eigen::Matrix3f::Identity() - keep);
      block = (keep * padded.inverse() * keep).topLeftCorner(n, n);
    }
  }

  /// step = kept * step + factor * inverse * residual, which is also added to `sum`.
  void advance(float kept, float factor, const Singles &residual, Singles &sum) {
    const std::size_t n = matrix.components;
    for_chunks(matrix.graph.owned, smoothed_nodes_per_task,
               [&](std::size_t begin, std::size_t end) {
                 for (std::size_t node = begin; node < end; ++node)
                   for (std::size_t row = n * node; row < n * (node + 1); ++row) {
                     float scaled = 0;
                     for (std::size_t c = 0; c < n; ++c)
                       scaled += inverses[n * row + c] * residual.data()[n * node + c];
                     step.data()[row] = kept * step.data()[row] + factor * scaled;
                     sum.data()[row] += step.data()[row];
                   }
               });
  }

  float estimate_greatest_eigenvalue(const Ranks &ranks) {
    const std::size_t first = matrix.components * matrix.graph.first_node;
    Singles residual(step.size());
    for (Eigen::Index row = 0; row < residual.size(); ++row) // rough, and the same in every run
      residual[row] = float(std::sin(double((first + row) * (first + row) % 10007)));
    Singles unused = Singles::Zero(step.size());
    step.setZero();
    double quotient = 1;
    for (int k = 0; k < power_iterations; ++k) {
      advance(0, 1, residual, unused);
      const double size = ranks.sum(step.cast<double>().dot(residual.cast<double>()));
      if (!(size > 0))
        break;
      matrix.multiply(span_of(step), span_of(product));
      quotient = ranks.sum(step.cast<double>().dot(product.cast<double>())) / size;
      residual = product / float(std::sqrt(size));
    }
    return float(quotient);
  }

  BlockMatrix<float> matrix;
  std::vector<float> inverses; // of the diagonal blocks; 0 where nothing is smoothed
  Singles step, product;
  float greatest = 0; // eigenvalue of the inverses times the matrix
};

class TwoLevel : public Preconditioner {
public:
  TwoLevel(const Tangent &tangent, std::unique_ptr<Factored> coarse)
      : tangent(tangent), coarse(std::move(coarse)), smoother(std::in_place, tangent) {}

  bool update(const std::vector<Matrix3> &stiffnesses) override {
    if (coarse->subspace->revision != tangent.revision)
      smoother.emplace(tangent);
    return coarse->update(stiffnesses);
  }

  void apply(const LocalVector &residual, LocalVector &correction) override {
    Singles left = residual.cast<float>();
    const Singles first = smoother->smooth(left, true);
    work = left.cast<double>();
    coarse->apply(work, correction);
    correction += first.cast<double>() / tangent.scale;

    tangent.bulk.multiply(span_of(correction), span_of(work));
    left = (residual - work).cast<float>();
    correction += smoother->smooth(left, false).cast<double>() / tangent.scale;
  }

private:
  const Tangent &tangent;
  std::unique_ptr<Factored> coarse;
  std::optional<Smoother> smoother;
  LocalVector work;
};

} // namespace

std::unique_ptr<Preconditioner> make_two_level(const Tangent &tangent,
                                               std::unique_ptr<Factored> coarse) {
  return std::make_unique<TwoLevel>(tangent, std::move(coarse));
}

} // namespace asperity::driver
