#include "physics/applied_loads.h"

#include "fem/supports.h"

namespace asperity::driver {

AppliedLoads::AppliedLoads(const Field &field, const std::vector<MakeLoad> &kinds,
                           const std::vector<Boundary> &boundaries,
                           const std::vector<Region> &regions)
    : field(field), loads(boundaries.size()), forces(field.zero) {
  for (std::size_t b = 0; b < boundaries.size(); ++b)
    for (const MakeLoad make : kinds)
      if (Load load = make(boundaries[b], regions[b]))
        loads[b].push_back(std::move(load));
}

void AppliedLoads::set_time(const Instant &instant) {
  own_totals.assign(loads.size(), {});
  std::map<std::size_t, Vector3> by_node;
  const auto apply = [&](double time, double factor) {
    for (std::size_t b = 0; b < loads.size(); ++b)
      for (const Load &load : loads[b])
        load(time, [&](std::size_t node, const Vector3 &amount) {
          by_node[node] += factor * amount;
          own_totals[b] += factor * amount;
        });
  };
  field.ranks.together([&] {
    for (const auto &[time, factor] : instant.samples())
      apply(time, factor);
  });

  forces = 0;
  for (const auto &[node, amount] : by_node)
    for (int c = 0; c < field.components; ++c)
      forces[field.unknown(node, c)] += amount.at(c);
  forces.compress(dealii::VectorOperation::add);
}

void AppliedLoads::add_residual(const Vector & /*solution*/, Residual &residual) {
  residual.outer += forces;
}

void AppliedLoads::add_totals(std::vector<Vector3> &totals) const {
  add_over_ranks(own_totals, field, totals);
}

} // namespace asperity::driver
