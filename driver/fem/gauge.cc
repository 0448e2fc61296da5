#include "fem/gauge.h"

namespace asperity::driver {

Vector spread_over(const Region &region, const Field &field, const Vector3 &force) {
  Vector forces = field.zero;
  for (const Region::Share &share : region.shares)
    for (int c = 0; c < field.components; ++c)
      forces[field.unknown(share.node, c)] += share.share * force.at(c);
  forces.compress(dealii::VectorOperation::add);
  return forces;
}

Vector3 mean_over(const Region &region, const Field &field, const Vector &displacement) {
  const Vector ghosted = field.with_ghosts(displacement);
  Vector3 mean{};
  for (const Region::Share &share : region.shares)
    for (int c = 0; c < field.components; ++c)
      mean[c] += share.share * ghosted(field.unknown(share.node, c));
  field.ranks.sum(mean);
  return mean;
}

Vector translation(const Field &field, const Vector3 &shift) {
  Vector displacement = field.zero;
  for (std::size_t node = field.first_node; field.owns(node); ++node)
    field.add_at(node, shift, displacement);
  return displacement;
}

double greatest_at_a_node(const Field &field, const Vector &vector) {
  double greatest = 0;
  for (std::size_t node = field.first_node; field.owns(node); ++node)
    greatest = std::max(greatest, norm(field.value_at(node, vector)));
  return field.ranks.max(greatest);
}

} // namespace asperity::driver
