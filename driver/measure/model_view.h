#pragma once

#include "analysis/mechanics.h"
#include "measure/cell_fields.h"
#include "measure/results.h"

namespace asperity::driver {

// What the report shows of the model itself. All is collective, and only the first rank gets it.

/// The outer faces; in 2D the cells.
Skin gather_skin(const CellFields &fields, const Ranks &ranks);

/// The boundaries that hold or load the model, and then its body loads. Without `mechanics`, as
/// after a failure, they have no totals.
std::vector<Action> gather_actions(const Parts &parts, const Case &input,
                                   const Mechanics *mechanics, std::size_t stage);

/// A joint's faces with its points, and its totals.
void view_joint(const Joint &joint, const Problem &mechanics, InterfaceResults &results);

} // namespace asperity::driver
