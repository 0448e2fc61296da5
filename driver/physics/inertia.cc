#include "physics/inertia.h"

namespace asperity::driver {

Inertia::Inertia(const Field &field, const Term &mass_matrix, const PointMasses &points,
                 const Solid &solid)
    : field(field), points(points), solid(solid), matrix(field), known(field.zero) {
  mass_matrix.add_tangent(matrix.values);
}

void Inertia::set_acceleration(double given, const Vector &coasting, double size) {
  if (std::exchange(factor, given) != given)
    ++changes;
  likely_size = size;
  if (factor == 0)
    return;
  known = times_mass(coasting);
  known *= -factor;
}

double Inertia::exchange_factor(double other) {
  ++changes;
  return std::exchange(factor, other);
}

Vector Inertia::times_bulk_mass(const Vector &vector) const {
  Vector product = field.zero;
  matrix.values.multiply(owned(vector), owned(product));
  return product;
}

void Inertia::add_point_masses(const Vector &vector, double times, Vector &forces) const {
  points.add_inertia(
      vector, [times](const Vector3 & /*position*/, const Vector3 &move) { return times * move; },
      forces);
}

Vector Inertia::times_mass(const Vector &vector) const {
  Vector product = times_bulk_mass(vector);
  add_point_masses(vector, 1, product);
  return product;
}

void Inertia::add_tangent(BulkMatrix &tangent) const {
  if (factor > 0)
    tangent.add_scaled(factor * unit_matrix, matrix.values);
}

/// Beside a linear solid, the product with the whole tangent brings the bulk's part.
void Inertia::add_residual(const Vector &solution, Residual &residual) {
  if (factor == 0)
    return;
  residual.inner += known;
  add_point_masses(solution, factor, residual.inner);
  if (!solid.is_linear())
    residual.inner.add(factor, times_bulk_mass(solution));
  residual.passing_squared += likely_size * likely_size;
  residual.sensitivity_squared += known.norm_sqr();
}

} // namespace asperity::driver
