#pragma once

#include "fem/field.h"
#include "fem/region.h"
#include "fem/term.h"
#include "input/case.h"

namespace asperity::driver {

/// Heat that passes between the boundaries and their surroundings, by convection and radiation.
class Surroundings : public Term {
public:
  /// There is a region for each boundary. They, the case and the field must outlive this object.
  Surroundings(const Field &field, const Case &input, const std::vector<Region> &regions);

  void set_time(const Instant &instant) override;
  void add_residual(const Vector &temperature, Residual &residual) override;
  SpringRows springs() const override;
  std::vector<Matrix3> spring_stiffnesses() const override;
  void add_totals(std::vector<Wrench> &totals) const override;
  double step_length(const Vector &step) const override;

  /// Those that it now exchanges heat with, as far as this rank knows.
  std::vector<double> temperatures() const;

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
    double radiance = 0;   ///< the emissivity times that area and Stefan and Boltzmann's constant
    double background = 0; ///< the absolute temperature that it radiates to
    double tangent = 0;
  };
  void set_radiation(Film &film, const Instant &instant) const;

  const Field &field;
  const std::vector<Boundary> &boundaries;
  bool ramps_coefficients;
  double absolute_zero, stefan_boltzmann;
  double hottest = 0; // of the absolute temperatures that radiate; 0 if none does
  std::vector<Film> films;
  std::vector<double> own_totals; // this rank's part
};

} // namespace asperity::driver
