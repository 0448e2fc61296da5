// Zienkiewicz and Zhu (1987): the means of the cells' stresses at the nodes are nearer to the truth
// than the cells' own. The energy of the difference e stands for that of the error, and the
// estimate is the root of e : e over e : e + s : s, both in the compliance.
#include "measure/stress_error.h"
#include "base/parallel.h"

#include <numbers>

namespace asperity::driver {
namespace {

/// Strains below this share of the greatest displacement over the model's size are round-off.
constexpr double strain_round_off = 1e-7;

/// Twice the energy per volume.
double complementary_work(const Symmetric &stress, const bem::Elasticity &material) {
  const auto [young, nu] = material;
  const double trace = stress[0] + stress[1] + stress[2];
  return ((1 + nu) * contract(stress, stress) - nu * trace * trace) / young;
}

/// The shape functions at the Gauss points of one kind of cell.
struct SampledRule {
  explicit SampledRule(const Basis &basis)
      : points(gauss_rule(basis.dimension, basis.family, basis.degree + 1)) {
    for (const QuadraturePoint &point : points)
      basis.evaluate(point.reference, values.emplace_back(basis.nodes.size()));
  }
  std::vector<QuadraturePoint> points;
  std::vector<std::vector<double>> values;
};

struct Integrals {
  double of_error = 0, of_stress = 0;
  double stiffness = 0; ///< of the modulus
};

void add_cell(const CellFields &fields, std::size_t cell, const SampledRule &rule,
              const bem::Elasticity &material, bool is_axisymmetric, Integrals &sums) {
  const Basis &basis = *fields.bases[cell];
  const std::span<const std::int64_t> points = fields.points_of(cell);
  const std::size_t first = points.data() - fields.cells.connectivity.data();
  std::vector<Vector3> positions;
  positions.reserve(points.size());
  for (const std::int64_t point : points)
    positions.push_back(fields.position(point));
  const std::vector<Vector3> shape = basis.fit(positions);

  for (std::size_t q = 0; q < rule.points.size(); ++q) {
    Symmetric own{};
    Symmetric error{};
    for (std::size_t a = 0; a < points.size(); ++a) {
      const Symmetric mean = fields.stress(points[a]);
      for (std::size_t c = 0; c < own.size(); ++c) {
        own[c] += rule.values[q][a] * fields.own_stresses[first + a][c];
        error[c] += rule.values[q][a] * (mean[c] - fields.own_stresses[first + a][c]);
      }
    }
    const Basis::Sample at = basis.sample(rule.points[q].reference, shape);
    const double ring = is_axisymmetric ? 2 * std::numbers::pi * at.position[0] : 1;
    const double volume = rule.points[q].weight * std::abs(at.measure(basis.dimension)) * ring;
    sums.of_error += volume * complementary_work(error, material);
    sums.of_stress += volume * complementary_work(own, material);
    sums.stiffness += volume * material.young_modulus;
  }
}

} // namespace

double estimate_error(const CellFields &fields, const std::vector<Body> &bodies,
                      bool is_axisymmetric, double model_size, const Ranks &ranks) {
  std::map<const Basis *, SampledRule> rules;
  for (const Basis *basis : fields.bases)
    rules.try_emplace(basis, *basis);
  constexpr std::size_t cells_per_task = 1024;
  auto totals =
      sum_chunks<3>(fields.bases.size(), cells_per_task, [&](std::size_t begin, std::size_t end) {
        Integrals sums;
        for (std::size_t cell = begin; cell < end; ++cell)
          add_cell(fields, cell, rules.at(fields.bases[cell]),
                   bodies[fields.body_of(cell)].elasticity, is_axisymmetric, sums);
        return std::array{sums.of_error, sums.of_stress, sums.stiffness};
      });
  ranks.sum(totals);
  const auto [of_error, of_stress, stiffness] = totals;

  double reach = 0;
  for (const std::int64_t point : fields.cells.connectivity)
    reach = std::max(reach, norm(fields.displacement(point)));
  const double least_strain = strain_round_off * ranks.max(reach) / model_size;
  if (!(of_stress > stiffness * least_strain * least_strain))
    return NAN;
  return std::sqrt(of_error / (of_error + of_stress));
}

} // namespace asperity::driver
