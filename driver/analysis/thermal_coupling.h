#pragma once

#include "fem/acceleration.h"

#include <functional>

namespace asperity::driver {

/// Brings contact, current and heat to agree: the contact sets the conductances, the current makes
/// heat, and the temperature sets the expansion and the materials. Every member is collective.
class ThermalCoupling {
public:
  /// `apply` gives a temperature to all that depends on it.
  ThermalCoupling(std::function<void(const Vector &)> apply, bool has_joule_heat)
      : apply(std::move(apply)), has_joule_heat(has_joule_heat) {}

  /// Applies this temperature.
  void start(const Vector &temperature);

  /// Whether the temperature that was found is the one that was applied, to so many degrees. If
  /// not, a better one is. Throws ConvergenceError.
  bool settle(const Vector &found, double allowed);

  /// Whether the rounds have gone on for so long that each point's conductance is to be relaxed.
  bool damps_swings() const;

  /// Whether the current's heat has lately raised itself about as fast as it could flow off.
  bool runs_away() const;

private:
  Vector next_step(const Vector &change);

  std::function<void(const Vector &)> apply;
  bool has_joule_heat;
  Vector first, used, last_change, last_step;
  Iterates iterates;
  double relaxation = 1;
  double gain = 0; // the degrees found for each further degree applied, along the last step
  int pass = 0;
};

/// No solid gets so many degrees hotter.
inline constexpr double absurd_rise = 1e4;

} // namespace asperity::driver
