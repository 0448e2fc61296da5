// What the bodies themselves bear. All is collective.
#pragma once

#include "analysis/statics.h"
#include "measure/cell_fields.h"
#include "measure/results.h"

namespace asperity::driver {

/// Of the committed state.
NodalResults measure_nodes(const Parts &parts, const Statics &statics);

/// Appends each body's greatest stress and plastic strain, at the nodes of its cells.
void measure_bodies(const Parts &parts, const std::vector<NodalState> &states, Row &row);

/// A line for each body, bolt and joint's face that has yielded, with the place.
std::vector<Fact> find_yielded(const Parts &parts, const std::vector<NodalState> &states);

} // namespace asperity::driver
