// A Lagrange basis is the inverse of Vandermonde's matrix, applied to the monomials that span it.
// Checkpoints hash the nodes that refinement makes with it, so its arithmetic must stay as it is.
#include "base/geometry/basis.h"

#include "base/fail.h"

#include <Eigen/LU>

#include <algorithm>
#include <numbers>

namespace asperity {
namespace {

constexpr int highest_degree = 10;

/// Newton's method reaches a root of Legendre's polynomial to round-off in fewer steps than this.
constexpr int legendre_iterations = 10;

using Exponents = std::array<int, 3>;

/// Whether x^i y^j z^k belongs to the complete element, given that no exponent passes the degree.
bool is_complete_term(const Exponents &exponents, Family family, int degree) {
  const auto [i, j, k] = exponents;
  if (family == Family::simplex)
    return i + j + k <= degree;
  if (family == Family::prism)
    return i + j <= degree;
  return true;
}

/// A serendipity element leaves out the terms that are quadratic in two of its factors.
bool is_doubly_quadratic(const Exponents &exponents, Family family) {
  const auto [i, j, k] = exponents;
  if (family == Family::prism)
    return i + j == 2 && k == 2;
  return std::count(exponents.begin(), exponents.end(), 2) >= 2;
}

std::vector<Exponents> monomials(int dimension, Family family, int degree) {
  const auto highest = [&](int axis) { return axis < dimension ? degree : 0; };
  std::vector<Exponents> found;
  for (int k = 0; k <= highest(2); ++k)
    for (int j = 0; j <= highest(1); ++j)
      for (int i = 0; i <= highest(0); ++i)
        if (is_complete_term({i, j, k}, family, degree))
          found.push_back({i, j, k});
  return found;
}

struct LinePoint {
  double x, weight;
};

/// Nodes and weights on (0, 1), by Newton's method on Legendre's polynomial.
std::vector<LinePoint> gauss_legendre(int count) {
  std::vector<LinePoint> rule;
  for (int k = 0; k < count; ++k) {
    double x = -std::cos(std::numbers::pi * (k + 0.75) / (count + 0.5)); // Tricomi's first guess
    double slope = 1;
    for (int iteration = 0; iteration < legendre_iterations; ++iteration) {
      const double value = std::legendre(count, x);
      slope = count * (x * value - std::legendre(count - 1, x)) / (x * x - 1);
      x -= value / slope;
    }
    rule.push_back({(x + 1) / 2, 1 / ((1 - x * x) * slope * slope)});
  }
  return rule;
}

} // namespace

double Basis::Sample::measure(int element_dimension) const {
  switch (element_dimension) {
  case 0:
    return 1;
  case 1:
    return norm(tangents[0]);
  case 2:
    return norm(normal(2));
  default:
    return dot(normal(2), tangents[2]);
  }
}

/// Calls visit(index, value, gradient). Powers of 2x - 1 keep the matrix well conditioned.
template <class Visit>
void Basis::for_monomials(const Vector3 &reference, const Visit &visit) const {
  std::array<std::array<double, highest_degree + 1>, 3> power, slope;
  for (std::size_t c = 0; c < 3; ++c) {
    power[c][0] = 1;
    slope[c][0] = 0;
    for (int k = 1; k <= degree; ++k) {
      slope[c][k] = 2 * k * power[c][k - 1];
      power[c][k] = power[c][k - 1] * (2 * reference[c] - 1);
    }
  }
  for (std::size_t m = 0; m < exponents.size(); ++m) {
    const auto [i, j, k] = exponents[m];
    const double x = power[0][i], y = power[1][j], z = power[2][k];
    visit(m, x * y * z, Vector3{slope[0][i] * y * z, x * slope[1][j] * z, x * y * slope[2][k]});
  }
}

Basis::Basis(int dimension, Family family, std::vector<Vector3> given)
    : dimension(dimension), family(family), nodes(std::move(given)) {
  while (exponents.size() < nodes.size() && degree < highest_degree) {
    ++degree;
    exponents = monomials(dimension, family, degree);
  }
  if (exponents.size() != nodes.size() && degree == 2)
    std::erase_if(exponents,
                  [&](const Exponents &term) { return is_doubly_quadratic(term, family); });
  if (exponents.size() != nodes.size())
    fail("An element of dimension {} has {} nodes. Use Lagrange elements of degree {} or less.",
         dimension, nodes.size(), highest_degree);
  const auto n = Eigen::Index(nodes.size());
  Eigen::MatrixXd vandermonde(n, n);
  for (Eigen::Index a = 0; a < n; ++a)
    for_monomials(nodes[a], [&](std::size_t m, double value, const Vector3 & /*gradient*/) {
      vandermonde(Eigen::Index(m), a) = value;
    });
  const Eigen::MatrixXd inverted = vandermonde.inverse();
  inverse.assign(inverted.data(), inverted.data() + inverted.size());
}

void Basis::evaluate(const Vector3 &reference, std::span<double> values) const {
  std::fill(values.begin(), values.end(), 0.0);
  for_monomials(reference, [&](std::size_t m, double value, const Vector3 & /*gradient*/) {
    for (std::size_t a = 0; a < nodes.size(); ++a)
      values[a] += value * inverse[m * nodes.size() + a];
  });
}

std::vector<Vector3> Basis::fit(std::span<const Vector3> values) const {
  // Differences from the first node keep the digits of a small element far from the origin.
  std::vector<Vector3> coefficients(nodes.size());
  for (std::size_t m = 0; m < nodes.size(); ++m)
    for (std::size_t a = 1; a < nodes.size(); ++a)
      coefficients[m] += inverse[m * nodes.size() + a] * (values[a] - values[0]);
  coefficients[0] += values[0];
  return coefficients;
}

Basis::Sample Basis::sample(const Vector3 &reference, std::span<const Vector3> coefficients) const {
  Sample result;
  for_monomials(reference, [&](std::size_t m, double value, const Vector3 &gradient) {
    result.position += value * coefficients[m];
    for (int c = 0; c < dimension; ++c)
      result.tangents[c] += gradient[c] * coefficients[m];
  });
  return result;
}

Vector3 Basis::middle() const {
  if (family == Family::prism)
    return {1.0 / 3, 1.0 / 3, 0.5};
  Vector3 centroid{};
  std::fill_n(centroid.begin(), dimension, family == Family::simplex ? 1.0 / (dimension + 1) : 0.5);
  return centroid;
}

std::vector<QuadraturePoint> gauss_rule(int dimension, Family family, int count) {
  const std::vector<LinePoint> line = gauss_legendre(count);
  std::vector<QuadraturePoint> rule{{{}, 1}};
  for (int axis = 0; axis < dimension; ++axis) {
    // Along a collapsed axis the line runs only as far as the earlier coordinates leave room.
    const bool collapsed = family == Family::simplex || (family == Family::prism && axis < 2);
    std::vector<QuadraturePoint> extended;
    for (const QuadraturePoint &point : rule) {
      const double room = collapsed ? 1 - point.reference[0] - point.reference[1] : 1;
      for (const auto &[x, weight] : line) {
        extended.push_back({point.reference, point.weight * weight * room});
        extended.back().reference[axis] = x * room;
      }
    }
    rule = std::move(extended);
  }
  return rule;
}

} // namespace asperity
