#pragma once

#include "analysis/resonance.h"
#include "analysis/results.h"

#include <complex>
#include <functional>

namespace asperity::driver {

/// All that a response at one group rests on.
struct ModalModel {
  /// The modes in their order, and then others that stand for the rest: for the higher modes, and
  /// for the rigid motions.
  std::vector<Resonance> resonances;
  std::size_t true_modes = 0;
  double material_damping = 0;
  /// The share of a shaken base's acceleration that lies along the measurement; 0 under a force.
  double base_share = 0;
};

/// The curve of one force between two frequencies. Every mode with levels must have its peak.
std::vector<ResponsePoint> response_curve(const ModalModel &model, double force, double lowest,
                                          double highest);

/// Of a mode that has one under this force.
ResponsePeak response_peak(const ModalModel &model, std::size_t mode, double force);

} // namespace asperity::driver
