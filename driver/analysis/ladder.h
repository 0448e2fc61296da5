#pragma once

#include "analysis/resonance.h"
#include "analysis/results.h"

#include <functional>
#include <map>

namespace asperity::driver {

/// Chooses the amplitudes of one mode's backbone that some forces need.
class Ladder {
public:
  /// It gives the point at an amplitude, with the participations of the force, of the measurement
  /// and of the amplitude's own gauge.
  using RunBackbone = std::function<BackbonePoint(double amplitude)>;

  /// The resonance must outlive this object. See Backbone for the two amplitudes.
  Ladder(Resonance &resonance, double slipping, double greatest)
      : resonance(resonance), slipping(slipping), greatest(greatest) {}

  /// Adds levels around the peaks of these forces, as far as they have any. `guess` is an amplitude
  /// that none is likely to pass.
  void cover(const std::vector<double> &forces, double guess, const RunBackbone &run);

  /// The joint that slides as a whole at the last level up to q, if any does.
  std::optional<std::size_t> sliding_joint(double q) const;

private:
  void add(double rung, const RunBackbone &run);
  bool has_saturated() const;
  void refine_onset(const RunBackbone &run);
  void refine_around(double force, const RunBackbone &run);

  Resonance &resonance;
  double slipping, greatest;
  struct Rung {
    double q;
    std::optional<std::size_t> sliding_joint;
  };
  std::map<double, Rung> rungs; // by the amplitude's logarithm to the base 2, from that of slip
};

} // namespace asperity::driver
