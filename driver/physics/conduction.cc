// The weak form is the integral of k grad(v) . grad(T), for a temperature or a potential T.
#include "physics/conduction.h"

namespace asperity::driver {

BulkConduction::BulkConduction(std::shared_ptr<const ScalarCells> given,
                               const std::vector<Body> &bodies, Flow flow)
    : cells(std::move(given)), bodies(bodies), flow(flow) {
  for (const int body : cells->bodies())
    conductivities.push_back(bodies[body].conductivity[flow]);
}

bool BulkConduction::varies() const {
  return std::ranges::any_of(
      bodies, [&](const Body &body) { return body.heat.conductivity[flow].varies(); });
}

void BulkConduction::set_temperature(const Vector &temperature, const Ranks &ranks) {
  if (!varies())
    return;
  const std::vector<double> temperatures = cells->values_of(temperature);
  ++changes;
  ranks.together([&] {
    for (std::size_t point = 0; point < temperatures.size(); ++point)
      conductivities[point] =
          bodies[cells->bodies()[point]].heat.conductivity[flow](temperatures[point]);
  });
}

Vector BulkConduction::dissipation(const Vector &level) const {
  std::vector<double> density = cells->squared_gradients_of(level);
  for (std::size_t point = 0; point < density.size(); ++point)
    density[point] *= conductivities[point];
  return cells->integrate(density);
}

} // namespace asperity::driver
