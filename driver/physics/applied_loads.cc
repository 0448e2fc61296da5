#include "physics/applied_loads.h"

namespace asperity::driver {

void AppliedLoads::add_boundaries(const std::vector<MakeLoad> &kinds,
                                  const std::vector<Boundary> &boundaries,
                                  const std::vector<Region> &regions) {
  for (std::size_t b = 0; b < boundaries.size(); ++b)
    for (const MakeLoad make : kinds)
      if (Load load = make(boundaries[b], regions[b]))
        entries.push_back({std::move(load), &regions[b], b});
}

void AppliedLoads::set_time(const Instant &instant) {
  std::map<std::size_t, Vector3> by_node;
  field.ranks.together([&] {
    for (Entry &entry : entries) {
      std::map<std::size_t, Vector3> own;
      entry.load(instant, [&](std::size_t node, const Vector3 &amount) { own[node] += amount; });
      entry.total = {};
      for (const auto &[node, amount] : own) {
        by_node[node] += amount;
        entry.total.add(entry.region->positions.at(node), amount);
      }
    }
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

void AppliedLoads::add_totals(std::vector<Wrench> &totals) const {
  for (const Entry &entry : entries)
    if (entry.boundary) {
      totals[*entry.boundary].force += entry.total.force;
      totals[*entry.boundary].moment += entry.total.moment;
    }
}

} // namespace asperity::driver
