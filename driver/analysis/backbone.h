#pragma once

#include "analysis/modes.h"

namespace asperity::driver {

/// What a backbone follows.
struct BackbonePlan {
  std::size_t mode = 0;            ///< from 0
  Vector gauge;                    ///< its product with a displacement is the amplitude
  int steps = 0;                   ///< in a cycle
  std::vector<Vector> probes = {}; ///< see BackbonePoint::participations
};

/// Throws InputError if the group does not move in the mode. Collective.
BackbonePlan plan_backbone(const BackboneInput &input, const Parts &parts,
                           const std::vector<Eigenpair> &modes);

/// Takes one mode through quasi-static cycles. Every member is collective.
class Backbone {
public:
  /// The mechanics must be in their preloaded state, and all but the plan must outlive this object.
  Backbone(BackbonePlan plan, const Parts &parts, const SolverSettings &solver,
           Mechanics &mechanics, const Vibration &vibration, const std::vector<Eigenpair> &modes);

  /// About that at which a joint would slip or open; infinite if the mode leaves all alone.
  double slipping_amplitude() const;
  /// Beyond it, the mode moves the model too far for a vibration.
  double greatest_amplitude() const;

  /// A range from stick to slip.
  std::vector<double> default_amplitudes() const;

  /// Below this, too few sliders slip for the damping to be accurate. 0 if all can be focused.
  double least_resolved_amplitude() const;

  /// Starts from the preloaded state, and leaves that as it was. Throws ConvergenceError.
  BackbonePoint run(double amplitude);

private:
  class Cycles;

  double measure(const Vector &displacement) const { return input.gauge * displacement; }
  void restore_histories();
  void settle();

  const Parts &parts;
  const BackbonePlan input;
  Mechanics &mechanics;
  const Vibration &vibration;
  const std::vector<Eigenpair> &modes;
  int most_cutbacks;
  Vector preloaded;
  std::vector<std::string> histories; // of each connection, when preloaded
};

} // namespace asperity::driver
