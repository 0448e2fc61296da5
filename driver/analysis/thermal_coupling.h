#pragma once

#include "physics/solid.h"

namespace asperity::driver {

/// Brings contact and heat to agree: the contact sets the conductance, and the temperature the
/// expansion. Every member is collective.
class ThermalCoupling {
public:
  /// The solid must outlive this object.
  ThermalCoupling(Solid &solid, double tolerance) : solid(solid), tolerance(tolerance) {}

  /// Lets the bodies expand by this temperature.
  void start(const Vector &temperature);

  /// Whether the temperature that was found is the one that they have expanded by. If not, they
  /// expand by a better one. `rise` is its scale. Throws ConvergenceError.
  bool settle(const Vector &found, double rise);

  /// Whether the rounds have gone on for so long that each point's conductance is to be relaxed.
  bool damps_swings() const;

private:
  Solid &solid;
  double tolerance;
  Vector used, last_change;
  double relaxation = 1;
  int pass = 0;
};

} // namespace asperity::driver
