#pragma once

#include "fem/scalar_cells.h"
#include "fem/term.h"
#include "input/body.h"

namespace asperity::driver {

/// Heat or current inside the bodies, each with its conductivity.
class BulkConduction : public Term {
public:
  /// The cells have the products of gradients. The bodies must outlive this object.
  BulkConduction(std::shared_ptr<const ScalarCells> cells, const std::vector<Body> &bodies,
                 Flow flow);

  /// Whether any conductivity depends on the temperature.
  bool varies() const;
  /// Until it is called, they are those at the starting temperatures. Throws ConvergenceError.
  /// Collective.
  void set_temperature(const Vector &temperature, const Ranks &ranks);

  Revision revision() const override { return {changes}; }
  void add_tangent(BulkMatrix &matrix) const override {
    cells->add_products(conductivities, matrix);
  }

  /// Flow times drop of level, at the nodes. Collective.
  Vector dissipation(const Vector &level) const;

private:
  std::shared_ptr<const ScalarCells> cells;
  const std::vector<Body> &bodies;
  Flow flow;
  std::vector<double> conductivities; // by point
  std::size_t changes = 0;
};

} // namespace asperity::driver
