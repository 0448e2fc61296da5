#pragma once

#include "fem/block_matrix.h"
#include "physics/point_masses.h"
#include "physics/solid.h"

namespace asperity::driver {

/// Mass times an acceleration that is a factor times the displacement beyond a coasting one. Every
/// member is collective.
class Inertia : public Term {
public:
  /// All but the mass matrix's term must outlive this object.
  Inertia(const Field &field, const Term &mass_matrix, const PointMasses &points,
          const Solid &solid);

  /// `size` is the norm of the forces that this is likely to give.
  void set_acceleration(double factor, const Vector &coasting, double size);
  void leave_out() { set_acceleration(0, field.zero, 0); }

  /// Changes the tangent alone, and returns the former factor, which is to be put back.
  double exchange_factor(double other);

  Vector times_mass(const Vector &vector) const;

  void add_tangent(BulkMatrix &tangent) const override;
  SpringRows springs() const override { return points.springs(); }
  std::vector<Matrix3> spring_stiffnesses() const override {
    return points.times(factor * unit_matrix);
  }
  Revision revision() const override { return {changes}; }

  void add_residual(const Vector &solution, Residual &residual) override;

private:
  Vector times_bulk_mass(const Vector &vector) const;
  void add_point_masses(const Vector &vector, double times, Vector &forces) const;

  const Field &field;
  const PointMasses &points;
  const Solid &solid;
  FieldMatrix matrix;
  double factor = 0, likely_size = 0;
  Vector known; // the forces without any displacement

  std::size_t changes = 0;
};

} // namespace asperity::driver
