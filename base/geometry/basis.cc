#include "base/geometry/basis.h"

#include "base/fail.h"

#include <Eigen/LU>

#include <numbers>

namespace asperity {
namespace {

constexpr int highest_degree = 10;

std::vector<std::array<int, 3>> monomials(int dimension, int degree, bool simplex,
                                          bool serendipity) {
  std::vector<std::array<int, 3>> found;
  for (int k = 0; k <= (dimension > 2 ? degree : 0); ++k)
    for (int j = 0; j <= (dimension > 1 ? degree : 0); ++j)
      for (int i = 0; i <= (dimension > 0 ? degree : 0); ++i)
        if (simplex ? i + j + k <= degree : !serendipity || i / 2 + j / 2 + k / 2 < 2)
          found.push_back({i, j, k});
  return found;
}

/// Nodes and weights on (0, 1), by Newton's method on Legendre's polynomial.
std::vector<std::array<double, 2>> gauss_legendre(int count) {
  std::vector<std::array<double, 2>> rule;
  for (int k = 0; k < count; ++k) {
    double x = -std::cos(std::numbers::pi * (k + 0.75) / (count + 0.5)), slope = 1;
    for (int iteration = 0; iteration < 10; ++iteration) {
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
  return element_dimension == 0   ? 1
         : element_dimension == 1 ? norm(tangents[0])
         : element_dimension == 2 ? norm(normal(2))
                                  : dot(normal(2), tangents[2]);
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

Basis::Basis(int dimension, bool simplex, std::vector<Vector3> given)
    : dimension(dimension), simplex(simplex), nodes(std::move(given)) {
  while (exponents.size() < nodes.size() && degree < highest_degree)
    exponents = monomials(dimension, ++degree, simplex, false);
  if (exponents.size() != nodes.size() && degree == 2)
    exponents = monomials(dimension, degree, simplex, true);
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

void Basis::differentiate(const Vector3 &reference, std::span<Vector3> gradients) const {
  std::fill(gradients.begin(), gradients.end(), Vector3{});
  for_monomials(reference, [&](std::size_t m, double /*value*/, const Vector3 &gradient) {
    for (std::size_t a = 0; a < nodes.size(); ++a)
      gradients[a] += inverse[m * nodes.size() + a] * gradient;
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

std::vector<QuadraturePoint> gauss_rule(int dimension, bool simplex, int count) {
  std::vector<QuadraturePoint> rule{{{}, 1}};
  const auto line = gauss_legendre(count);
  for (int axis = 0; axis < dimension; ++axis)
    for (const QuadraturePoint &point : std::exchange(rule, {}))
      for (const auto &[x, weight] : line) {
        const double room = simplex ? 1 - point.reference[0] - point.reference[1] : 1;
        rule.push_back({point.reference, point.weight * weight * room});
        rule.back().reference[axis] = x * room;
      }
  return rule;
}

} // namespace asperity
