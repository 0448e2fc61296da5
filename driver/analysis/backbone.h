#pragma once

#include "analysis/modes.h"

namespace asperity::driver {

/// Takes one mode through quasi-static cycles. Every member is collective.
class Backbone {
public:
  /// The mechanics must be in their preloaded state, and all arguments must outlive this object.
  /// Throws InputError if the group does not move in the mode.
  Backbone(const Parts &parts, const Case &input, std::size_t number, Mechanics &mechanics,
           const Vibration &vibration, const std::vector<Eigenpair> &modes);

  /// The given ones, or else a range from stick to slip.
  std::vector<double> amplitudes() const;

  /// Below this, too few sliders slip for the damping to be accurate. 0 if all can be focused.
  double least_resolved_amplitude() const;

  /// Starts from the preloaded state, and leaves that as it was. Throws ConvergenceError.
  BackbonePoint run(double amplitude);

private:
  class Cycles;

  double measure(const Vector &displacement) const;
  double slipping_amplitude() const;
  void restore_histories();
  void settle();

  const Parts &parts;
  const BackboneInput &input;
  const Region &region;
  Mechanics &mechanics;
  const Vibration &vibration;
  const std::vector<Eigenpair> &modes;
  int most_cutbacks;
  Vector3 direction{};
  Vector preloaded;
  std::vector<std::string> histories; // of each connection, when preloaded
};

} // namespace asperity::driver
