#include "physics/applied_loads.h"

#include "fem/block_matrix.h"

namespace asperity::driver {
namespace {

/// Of the rectangle with the same inertia, which stays the same as the model is turned.
double diagonal_of(const Region &region) {
  constexpr double diagonal_squared_per_inertia = 6;
  double inertia = 0;
  for (const Gram::Axis &axis : region.inertia)
    inertia += axis.value;
  return region.is_ring ? region.box.diagonal() : std::sqrt(diagonal_squared_per_inertia * inertia);
}

} // namespace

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

Vector3 AppliedLoads::total_of(const Entry &entry) const {
  Vector3 total{};
  for (const auto &[node, force] : entry.forces)
    total += force;
  if (entry.region->is_ring)
    total[0] = 0;
  field.ranks.sum(total);
  return total;
}

/// How the total force along a direction grows as each node moves. Within a face that cancels, and
/// so it does on a rim that two pressed faces share.
void AppliedLoads::add_rim(const Entry &entry, const Vector3 &direction, Vector &rim) const {
  NodalForces own;
  entry.load.stiffness(now, deflection,
                       [&](const Region::Patch &patch, const std::vector<Matrix3> &blocks) {
                         for (std::size_t k = 0; k < blocks.size(); ++k)
                           own[patch.nodes[k % patch.nodes.size()]] += direction * blocks[k];
                       });
  add_to(own, 1, rim);
  rim.compress(dealii::VectorOperation::add);
}

/// A pressure that ends at the rim of a flat face is a force that turns with that face, as in
/// Beck's column. No symmetric matrix stands for that: its symmetric part would let even a bar in
/// tension buckle. Collective.
bool AppliedLoads::is_a_follower_force(const Entry &entry) const {
  constexpr double flat_share = 0.95; // of the forces, that is left in their sum
  constexpr double open_share = 0.7;  // of the rim; a plane of symmetry lays less than this bare
  const Vector3 total = total_of(entry);
  double size = 0;
  for (const auto &[node, force] : entry.forces)
    size += norm(force);
  Vector3 nearby{}; // one on the opposite face of a plate turns along, and cancels it
  for (const Entry &other : entries)
    if (other.load.stiffness &&
        norm(other.region->centroid - entry.region->centroid) <= diagonal_of(*entry.region))
      nearby += total_of(other);
  if (norm(total) <= flat_share * field.ranks.sum(size) ||
      dot(nearby, total) < open_share * dot(total, total))
    return false;

  Vector own = field.zero;
  add_rim(entry, total, own);
  Vector all = field.zero;
  for (const Entry &other : entries)
    if (other.load.stiffness)
      add_rim(other, total, all);
  return all * own > open_share * own.norm_sqr();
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
    if (entry.load.stiffness && has_stiffness() && !is_a_follower_force(entry))
      entry.load.stiffness(now, deflection, add);
}

} // namespace asperity::driver
