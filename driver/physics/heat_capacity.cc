// The gain is the integral of density c v (T - T_start). Where c depends on the temperature, its
// mean over that range makes this the exact change of the enthalpy.
#include "physics/heat_capacity.h"

namespace asperity::driver {

HeatCapacity::HeatCapacity(const Field &field, std::shared_ptr<const ScalarCells> given,
                           const std::vector<Body> &bodies)
    : field(field), cells(std::move(given)), bodies(bodies), matrix(field), start(field.zero),
      known(field.zero) {
  if (varies())
    return;
  std::vector<double> capacities;
  for (const int body : cells->bodies())
    capacities.push_back(bodies[body].density * bodies[body].heat.specific_heat(0));
  cells->add_products(capacities, matrix.values);
}

bool HeatCapacity::varies() const {
  return std::ranges::any_of(bodies,
                             [](const Body &body) { return body.heat.specific_heat.varies(); });
}

void HeatCapacity::set_rate(const Vector &given_start, double given_factor,
                            const Vector &given_known) {
  start = given_start;
  known = given_known;
  if (std::exchange(factor, given_factor) != given_factor)
    ++changes;
}

void HeatCapacity::set_temperature(const Vector &temperature) {
  if (!varies() || factor == 0)
    return;
  const std::vector<double> before = cells->values_of(start);
  const std::vector<double> now = cells->values_of(temperature);
  std::vector<double> capacities(now.size());
  field.ranks.together([&] {
    for (std::size_t point = 0; point < now.size(); ++point) {
      const Body &body = bodies[cells->bodies()[point]];
      capacities[point] = body.density * body.heat.specific_heat.mean(before[point], now[point]);
    }
  });
  matrix.values.clear();
  cells->add_products(capacities, matrix.values);
  ++changes;
}

Vector HeatCapacity::times(const Vector &vector) const {
  Vector product = field.zero;
  matrix.values.multiply(owned(vector), owned(product));
  return product;
}

Vector HeatCapacity::gain(const Vector &temperature) const {
  Vector change = temperature;
  change -= start;
  return times(change);
}

Vector HeatCapacity::rate(const Vector &temperature) const {
  Vector found = known;
  found.add(factor, gain(temperature));
  return found;
}

double HeatCapacity::root_mean_square(const Vector &values) const {
  Vector ones = field.zero;
  ones.add(1);
  return std::sqrt(std::max(values * times(values), 0.0) / sum_of(times(ones)));
}

void HeatCapacity::add_tangent(BulkMatrix &tangent) const {
  tangent.add_scaled(factor * unit_matrix, matrix.values);
}

/// The tangent's product brings the rest.
void HeatCapacity::add_residual(const Vector &temperature, Residual &residual) {
  residual.inner.add(1, known, -factor, times(start));
  residual.passing_squared += rate(temperature).norm_sqr();
}

} // namespace asperity::driver
