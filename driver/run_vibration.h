#pragma once

#include "analysis/cell_fields.h"
#include "analysis/mechanics.h"
#include "output/output_folder.h"

namespace asperity::driver {

/// What a run does after its last step: matrices, modes and backbones, each with its files.
struct VibrationRun {
  /// Fills results.vibration as far as it gets. Throws InputError or ConvergenceError. Collective.
  void run(RunResults &results) const;

  const Parts &parts;
  const Case &input;
  const Identity::Entries &identity;
  const EvaluateCells &evaluate_cells;
  Mechanics &mechanics;
  OutputFolder &folder;
  Log &log;
};

} // namespace asperity::driver
