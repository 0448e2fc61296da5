#include "solver/elasticity.h"

namespace asperity::driver {
namespace {

/// stress = lambda * trace(strain) + 2 * mu * strain - beta * (rise in temperature)
struct Moduli {
  double lambda, mu, beta;
};

Moduli moduli_of(const Model &model, const Element &cell) {
  const Body &body = model.body(cell);
  const auto [young, nu] = body.elasticity;
  const double room = model.input.idealisation == Idealisation::plane_stress ? 1 - nu : 1 - 2 * nu;
  return {young * nu / ((1 + nu) * room), young / (2 * (1 + nu)), young * body.expansion / room};
}

/// The hoop strain of a node's unit radial displacement.
double hoop(const Model &model, const ElementValues::Point &point, std::size_t a) {
  if (model.input.idealisation != Idealisation::axisymmetric)
    return 0;
  return point.position[0] > 1e-8 * model.size ? point.values[a] / point.position[0]
                                               : point.gradients[a][0];
}

double rise_at(const Model &model, const Element &cell, const ElementValues::Point &point,
               const Values &temperature) {
  double rise = 0;
  for (std::size_t a = 0; a < cell.nodes.size() && !temperature.empty(); ++a)
    rise += point.values[a] * (temperature[cell.nodes[a]] - model.body(cell).reference_temperature);
  return rise;
}

template <std::size_t dim>
void add_point(const Model &model, const Moduli &m, const ElementValues::Point &point,
               std::vector<double> &dense) {
  const std::size_t count = point.values.size(), n = dim * count;
  const double lambda = m.lambda * point.weight, mu = m.mu * point.weight;
  for (std::size_t a = 0; a < count; ++a)
    for (std::size_t b = 0; b <= a; ++b) {
      const Vector3 ga = point.gradients[a], gb = point.gradients[b];
      const double shear = mu * dot(ga, gb);
      double *block = &dense[dim * (a * n + b)];
      for (std::size_t i = 0; i < dim; ++i)
        for (std::size_t j = 0; j < dim; ++j)
          block[i * n + j] += lambda * ga[i] * gb[j] + mu * ga[j] * gb[i] + (i == j ? shear : 0);
      if constexpr (dim == 2) {
        const double ha = hoop(model, point, a), hb = hoop(model, point, b);
        block[0] += lambda * (ha * gb[0] + ga[0] * hb) + (lambda + 2 * mu) * ha * hb;
        block[1] += lambda * ha * gb[1];
        block[n] += lambda * ga[1] * hb;
      }
    }
}

} // namespace

void assemble_elasticity(const Model &model, LinearSystem &system) {
  ElementValues values(model, *model.mesh.cells[0].basis);
  const std::size_t n = model.mesh.dimension * model.mesh.cells[0].nodes.size();
  std::vector<double> dense;
  for (const Element &cell : model.mesh.cells) {
    if (!model.touches(cell))
      continue;
    dense.assign(n * n, 0);
    const Moduli moduli = moduli_of(model, cell);
    for (const auto &point : values.on(cell))
      (model.mesh.dimension == 2 ? add_point<2> : add_point<3>)(model, moduli, point, dense);
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < i; ++j)
        dense[j * n + i] = dense[i * n + j];
    system.add(cell.nodes, dense);
  }
}

Values thermal_forces(const Model &model, const Values &temperature) {
  const std::size_t dim = model.mesh.dimension;
  Values forces(model.unknowns());
  ElementValues values(model, *model.mesh.cells[0].basis);
  for (std::size_t k = model.ranks.rank; k < model.mesh.cells.size(); k += model.ranks.size) {
    const Element &cell = model.mesh.cells[k];
    const double beta = moduli_of(model, cell).beta;
    for (const auto &point : values.on(cell)) {
      const double stress = point.weight * beta * rise_at(model, cell, point, temperature);
      for (std::size_t a = 0; a < cell.nodes.size(); ++a)
        for (std::size_t i = 0; i < dim; ++i)
          forces[dim * cell.nodes[a] + i] +=
              stress * (point.gradients[a][i] + (i == 0 ? hoop(model, point, a) : 0));
    }
  }
  model.ranks.sum(forces);
  return forces;
}

StressState stress_at(const Model &model, const Element &cell, const ElementValues::Point &point,
                      const Values &displacement, const Values &temperature) {
  const std::size_t dim = model.mesh.dimension;
  Matrix3 gradient{};
  for (std::size_t a = 0; a < cell.nodes.size(); ++a) {
    for (std::size_t i = 0; i < dim; ++i)
      gradient[i] += displacement[dim * cell.nodes[a] + i] * point.gradients[a];
    gradient[2][2] += displacement[dim * cell.nodes[a]] * hoop(model, point, a);
  }
  const Moduli m = moduli_of(model, cell);
  const double common = m.lambda * (gradient[0][0] + gradient[1][1] + gradient[2][2]) -
                        m.beta * rise_at(model, cell, point, temperature);
  constexpr std::array<std::array<int, 2>, 6> pairs = {
      {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};
  StressState state;
  for (std::size_t k = 0; k < 6; ++k) {
    const auto [i, j] = pairs[k];
    state.strain[k] = (gradient[i][j] + gradient[j][i]) / 2;
    state.stress[k] = 2 * m.mu * state.strain[k] + (k < 3 ? common : 0);
  }
  if (model.input.idealisation == Idealisation::plane_stress)
    state.stress[2] = 0;
  return state;
}

} // namespace asperity::driver
