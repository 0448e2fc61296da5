#pragma once

#include "fem/scalar_cells.h"
#include "fem/term.h"
#include "input/body.h"

namespace asperity::driver {

/// The heat that the bodies store. As a term it is the rate: factor * gain(T) + known, where the
/// gain is that since a starting temperature. Every member is collective.
class HeatCapacity : public Term {
public:
  /// The cells have the products of values. The field and the bodies must outlive this object.
  HeatCapacity(const Field &field, std::shared_ptr<const ScalarCells> cells,
               const std::vector<Body> &bodies);

  /// Whether any specific heat depends on the temperature.
  bool varies() const;

  /// With a factor of 0 and nothing known, heat is steady.
  void set_rate(const Vector &start, double factor, const Vector &known);
  /// Takes each specific heat as its mean from the start to this. Throws ConvergenceError.
  void set_temperature(const Vector &temperature);

  // At the nodes.
  Vector gain(const Vector &temperature) const;
  Vector rate(const Vector &temperature) const;

  /// The root of the mean square, weighted by the capacity.
  double root_mean_square(const Vector &values) const;

  Revision revision() const override { return {changes}; }
  void add_tangent(BulkMatrix &tangent) const override;
  void add_residual(const Vector &temperature, Residual &residual) override;

private:
  Vector times(const Vector &vector) const;

  const Field &field;
  std::shared_ptr<const ScalarCells> cells;
  const std::vector<Body> &bodies;
  FieldMatrix matrix;
  Vector start, known;
  double factor = 0;
  std::size_t changes = 0;
};

} // namespace asperity::driver
