#pragma once

#include "analysis/backbone.h"
#include "output/vibration_files.h"
#include "run/phases.h"

namespace asperity::driver {

/// Runs the amplitudes of backbones, and keeps them for --resume. Every member is collective.
class BackboneRunner {
public:
  /// The run must outlive this object.
  explicit BackboneRunner(Run &run);

  struct Task {
    Heading heading;
    std::string title;    ///< in the log
    std::string identity; ///< all of its own that the result depends on, but the amplitude
    double material_damping = 0;
  };
  /// Throws ConvergenceError.
  BackbonePoint operator()(Backbone &backbone, const Task &task, double amplitude);

private:
  Run &run;
  BackboneStore store;
};

} // namespace asperity::driver
