// The columns of the tables, from a converged state. All is collective.
#pragma once

#include "analysis/statics.h"
#include "measure/cell_fields.h"
#include "measure/leaks.h"
#include "measure/results.h"

namespace asperity::driver {

/// Of the step that has just been solved, with the states at its cells' nodes.
StepResult measure_step(const Parts &parts, const Case &input, const Statics &statics,
                        const SolvedStep &solved, const NodalResults &nodes);

/// A row for each point of the joint with this number: its place, its weight and its state. At rest
/// nothing slips.
Table measure_points(const Joint &joint, std::size_t number, const Conductors &conductors,
                     const Leaks &leaks, const UnitNames &units, bool is_at_rest = false);

} // namespace asperity::driver
