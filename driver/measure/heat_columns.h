// What heat and current add to the tables. All is collective.
#pragma once

#include "analysis/heat.h"
#include "measure/cell_fields.h"
#include "measure/results.h"

namespace asperity::driver {

/// At a joint's points: the current density, the power per area, and the contact spots'
/// temperature.
std::vector<PointField> electrical_fields(const Joint &joint, std::size_t number,
                                          const Conductors &conductors, const UnitNames &units);

/// Appends the joint's current, resistance and greatest voltage.
void measure_current(const Joint &joint, std::size_t number, const Current &current, Row &row);

/// Appends each body's peak temperature, and the model's balance of energy.
void measure_heat(const Parts &parts, const Case &input, const Conductors &conductors,
                  const NodalResults &nodes, Row &row);

HottestPlace find_hottest_place(const Heat &heat, const std::vector<Body> &bodies);

} // namespace asperity::driver
