// A displacement of a group is the product of the solution with a load of 1 on that group. All is
// collective.
#pragma once

#include "fem/field.h"
#include "fem/region.h"

namespace asperity::driver {

/// A force that is spread evenly over a region. Its product with a displacement is the mean along
/// it.
Vector spread_over(const Region &region, const Field &field, const Vector3 &force);

Vector3 mean_over(const Region &region, const Field &field, const Vector &displacement);

/// The greatest length.
double greatest_at_a_node(const Field &field, const Vector &vector);

/// The same displacement at every node.
Vector translation(const Field &field, const Vector3 &shift);

} // namespace asperity::driver
