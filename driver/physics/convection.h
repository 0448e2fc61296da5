#pragma once

#include "fem/field.h"
#include "fem/region.h"
#include "fem/term.h"
#include "input/boundary.h"

namespace asperity::driver {

/// Heat that passes between the boundaries and their surroundings.
class Convection : public Term {
public:
  /// There is a region for each boundary. They and the field must outlive this object.
  Convection(const Field &field, const std::vector<Boundary> &boundaries,
             const std::vector<Region> &regions);

  void set_time(const Instant &instant) override;
  void add_residual(const Vector &temperature, Residual &residual) override;
  SpringRows springs() const override;
  std::vector<Matrix3> spring_stiffnesses() const override;
  void add_totals(std::vector<Wrench> &totals) const override;

  /// The pieces of the mesh that it now ties to their surroundings, as far as this rank knows.
  std::set<std::size_t> reached_pieces() const;

private:
  /// At one Gauss point.
  struct Film {
    std::size_t boundary;
    const Region::Patch *patch;
    std::size_t point;
    double conductance = 0; ///< the coefficient times the point's area
    double ambient = 0;
  };

  const Field &field;
  const std::vector<Boundary> &boundaries;
  std::vector<Film> films;
  std::vector<double> own_totals; // this rank's part
};

} // namespace asperity::driver
