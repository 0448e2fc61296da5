// Tells the form of a part from the long waves of its roughness. Polynomials of rising degree are
// fitted to the heights. Roughness gives about as much variance to each term of degree 3 and 4 as
// to each of degree 2. A curved part gives far more to those of degree 2.
#include "surface/form.h"

#include <Eigen/QR>

#include <algorithm>
#include <cmath>

namespace asperity::bem {
namespace {

/// The fits take at most this many points.
constexpr std::size_t most_fitted_points = 20000;

/// With fewer points, a quadric would take the roughness itself.
constexpr std::size_t fewest_fitted_points = 100;

/// Of the variance about the plane: a quadric that holds the first share is always form, and one
/// that holds less than the second does not matter.
constexpr double certain_share = 0.5, least_share = 0.04;

/// Between those, each of its terms must hold this many times the variance of a higher one.
/// Roughness with a flat spectrum passes that once in a hundred times (Fisher's F, at 3 and 9).
constexpr double least_variance_ratio = 7;
constexpr int highest_degree = 4;

/// A pit lies this many of the bearing face's deviations below it. Pits matter once they hold this
/// share of the variance. Each pass fits the face again, without the pits that the last one found.
constexpr double least_pit_depth = 4, least_pit_share = 0.2;
constexpr int pit_passes = 5;

/// Of a Gaussian: its deviation over the median distance from its median.
constexpr double deviation_per_median_distance = 1.4826;

/// With x and y from -1 to 1.
struct FittedPoint {
  double x, y, z;
};

FittedPoint point_of(const Surface &surface, std::size_t cell, double mean) {
  const Grid &grid = surface.grid();
  const int ix = int(cell % grid.nx);
  const int iy = int(cell / grid.nx);
  return {(2.0 * ix + 1) / grid.nx - 1, (2.0 * iy + 1) / grid.ny - 1, surface(ix, iy) - mean};
}

std::vector<FittedPoint> sample_points(const Surface &surface) {
  const Grid &grid = surface.grid();
  const double mean = statistics(surface).mean;
  const std::size_t stride = grid.cells() / most_fitted_points | 1; // odd, to visit all columns
  std::vector<FittedPoint> points;
  for (std::size_t cell = 0; cell < grid.cells(); cell += stride)
    if (!std::isnan(surface.heights()[cell]))
      points.push_back(point_of(surface, cell, mean));
  return points;
}

struct PolynomialFit {
  double squares = 0; ///< of what it leaves
  double terms = 0;   ///< independent ones; a single row has none in y
};

PolynomialFit fit_polynomial(const std::vector<FittedPoint> &points, int degree) {
  const auto count = Eigen::Index(points.size());
  Eigen::MatrixXd terms(count, (degree + 1) * (degree + 2) / 2);
  Eigen::VectorXd heights(count);
  for (Eigen::Index k = 0; k < count; ++k) {
    const auto [x, y, z] = points[k];
    heights(k) = z;
    Eigen::Index term = 0;
    for (int of_x = 0; of_x <= degree; ++of_x)
      for (int of_y = 0; of_x + of_y <= degree; ++of_y)
        terms(k, term++) = std::pow(x, of_x) * std::pow(y, of_y);
  }
  const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factor(terms);
  return {(heights - terms * factor.solve(heights)).squaredNorm(), double(factor.rank())};
}

double variance_per_term(const PolynomialFit &lower, const PolynomialFit &higher) {
  return (lower.squares - higher.squares) / std::max(higher.terms - lower.terms, 1.0);
}

using QuadricTerms = Eigen::Matrix<double, 6, 1>;

QuadricTerms quadric_terms(double x, double y) { return {1, x, y, x * x, x * y, y * y}; }

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ptrdiff_t(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// A quadric through the face, and the height above it at which pits begin.
struct BearingFace {
  QuadricTerms fit = QuadricTerms::Zero();
  double floor = -HUGE_VAL;

  double height_above(const FittedPoint &point) const {
    return point.z - fit.dot(quadric_terms(point.x, point.y));
  }
  bool has_in_pit(const FittedPoint &point) const { return height_above(point) < floor; }
};

BearingFace fit_again(const BearingFace &last, const std::vector<FittedPoint> &points) {
  Eigen::Matrix<double, 6, 6> normal = Eigen::Matrix<double, 6, 6>::Zero();
  QuadricTerms moments = QuadricTerms::Zero();
  for (const FittedPoint &point : points)
    if (!last.has_in_pit(point)) {
      const QuadricTerms row = quadric_terms(point.x, point.y);
      normal.noalias() += row * row.transpose();
      moments += row * point.z;
    }
  BearingFace face{normal.colPivHouseholderQr().solve(moments)};

  std::vector<double> heights;
  heights.reserve(points.size());
  for (const FittedPoint &point : points)
    heights.push_back(face.height_above(point));
  const double median = median_of(heights);
  for (double &height : heights)
    height = std::abs(height - median);
  face.floor = median - least_pit_depth * deviation_per_median_distance * median_of(heights);
  return face;
}

double share_of_pits(const BearingFace &face, const std::vector<FittedPoint> &points) {
  double of_pits = 0;
  double of_all = 0;
  for (const FittedPoint &point : points) {
    const double square = std::pow(face.height_above(point), 2);
    of_pits += face.has_in_pit(point) ? square : 0;
    of_all += square;
  }
  return of_pits / of_all;
}

} // namespace

Surface without_pits(const Surface &surface) {
  const std::vector<FittedPoint> points = sample_points(surface);
  if (points.size() < fewest_fitted_points || surface.repetition() == Repetition::periodic)
    return surface;
  BearingFace face;
  for (int pass = 0; pass < pit_passes; ++pass)
    face = fit_again(face, points);
  if (!(share_of_pits(face, points) > least_pit_share))
    return surface;

  const Grid &grid = surface.grid();
  const double mean = statistics(surface).mean;
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  for (std::size_t cell = 0; cell < heights.size(); ++cell)
    if (face.has_in_pit(point_of(surface, cell, mean)))
      heights[cell] = NAN;
  return {grid, std::move(heights)};
}

Level form_of(const Surface &surface) {
  if (surface.repetition() == Repetition::periodic)
    return Level::none;
  const std::vector<FittedPoint> points = sample_points(surface);
  if (points.size() < fewest_fitted_points)
    return Level::plane;

  const PolynomialFit plane = fit_polynomial(points, 1);
  const PolynomialFit quadric = fit_polynomial(points, 2);
  const double share = 1 - quadric.squares / plane.squares;
  if (!(share > least_share))
    return Level::plane;
  const PolynomialFit higher = fit_polynomial(points, highest_degree);
  const bool stands_out =
      variance_per_term(plane, quadric) > least_variance_ratio * variance_per_term(quadric, higher);
  return share > certain_share || stands_out ? Level::quadric : Level::plane;
}

} // namespace asperity::bem
