#include "physics/applied_loads.h"

#include "fem/block_matrix.h"

namespace asperity::driver {

void AppliedLoads::add_boundaries(const std::vector<MakeLoad> &kinds,
                                  const std::vector<Boundary> &boundaries,
                                  const std::vector<Region> &regions) {
  for (std::size_t b = 0; b < boundaries.size(); ++b)
    for (const MakeLoad make : kinds)
      if (Load load = make(boundaries[b], regions[b]); load.as_meshed)
        entries.push_back({std::move(load), &regions[b], b});
}

AppliedLoads::NodalForces AppliedLoads::evaluate(const Load &load, const Deflection &under) const {
  NodalForces own;
  const auto add = [&](std::size_t node, const Vector3 &amount) { own[node] += amount; };
  if (load.deflected && under.is_large())
    load.deflected(now, under, add);
  else
    load.as_meshed(now, add);
  return own;
}

void AppliedLoads::add_to(const NodalForces &own, double factor, Vector &sum) const {
  for (const auto &[node, amount] : own)
    for (int c = 0; c < field.components; ++c)
      sum[field.unknown(node, c)] += factor * amount.at(c);
}

void AppliedLoads::sum_up() {
  forces = 0;
  for (const Entry &entry : entries)
    add_to(entry.forces, 1, forces);
  forces.compress(dealii::VectorOperation::add);
  followed = deflection.revision();
}

void AppliedLoads::set_time(const Instant &instant) {
  now = instant;
  field.ranks.together([&] {
    for (Entry &entry : entries)
      entry.forces = evaluate(entry.load, deflection);
  });
  sum_up();
  if (!linearised)
    ++changes;
}

void AppliedLoads::add_residual(const Vector & /*solution*/, Residual &residual) {
  const auto follows = [](const Entry &entry) { return bool(entry.load.deflected); };
  if (followed != deflection.revision() && std::ranges::any_of(entries, follows)) {
    for (Entry &entry : entries)
      if (follows(entry))
        entry.forces = evaluate(entry.load, deflection);
    sum_up();
  }
  residual.outer += forces;
}

Vector AppliedLoads::gain_under(const Deflection &other) const {
  Vector gain = field.zero;
  for (const Entry &entry : entries)
    if (entry.load.deflected) {
      add_to(evaluate(entry.load, other), 1, gain);
      add_to(entry.forces, -1, gain);
    }
  gain.compress(dealii::VectorOperation::add);
  return gain;
}

void AppliedLoads::add_totals(std::vector<Wrench> &totals) const {
  for (const Entry &entry : entries)
    if (entry.boundary)
      for (const auto &[node, amount] : entry.forces)
        totals[*entry.boundary].add(
            entry.region->positions.at(node) + deflection.displacement(node), amount);
}

bool AppliedLoads::has_stiffness() const {
  const bool counts = linearised ? linearised == Stiffening::included : deflection.is_large();
  return counts && std::ranges::any_of(
                       entries, [](const Entry &entry) { return bool(entry.load.stiffness); });
}

void AppliedLoads::linearise(const Vector & /*solution*/, Stiffening stiffening) {
  linearised = stiffening;
  ++changes;
}

void AppliedLoads::stop_linearising() {
  linearised.reset();
  ++changes;
}

/// A pressure on a face with a free rim has no potential. A linearised one keeps the part that has.
void AppliedLoads::add_tangent(BlockMatrix<double> &matrix) const {
  const std::size_t n = field.components;
  const auto add = [&](const Region::Patch &patch, const std::vector<Matrix3> &blocks) {
    const std::size_t count = patch.nodes.size();
    const auto entry_at = [&](std::size_t i, std::size_t j) {
      return blocks[i / n * count + j / n][i % n][j % n];
    };
    std::vector<double> dense;
    for (std::size_t i = 0; i < n * count; ++i)
      for (std::size_t j = 0; j < n * count; ++j)
        dense.push_back(linearised ? (entry_at(i, j) + entry_at(j, i)) / 2 : entry_at(i, j));
    matrix.add(std::vector<std::uint32_t>(patch.nodes.begin(), patch.nodes.end()), dense.data());
  };
  for (const Entry &entry : entries)
    if (entry.load.stiffness && has_stiffness())
      entry.load.stiffness(now, deflection, add);
}

} // namespace asperity::driver
