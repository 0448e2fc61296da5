// The columns of the tables, from a converged state. All is collective.
#pragma once

#include "analysis/statics.h"

namespace asperity::driver {

/// Appends each boundary's totals and means. Its moments and rotations go to `last_columns`.
void measure_boundaries(const std::vector<Boundary> &boundaries, const std::vector<Region> &regions,
                        const Problem &mechanics, const Conductors &conductors, Row &row,
                        Row &last_columns);

/// A row for each point of the joint with this number: its place, its weight and its state. At rest
/// nothing slips.
Table measure_points(const Joint &joint, std::size_t number, const Conductors &conductors,
                     bool is_at_rest = false);

/// Appends the joint's means and totals, and its most loaded point.
void measure_joint(const Joint &joint, const Table &points, StepResult &result, Row &last_columns);

/// Appends what the joint's first side puts on its second, with the moment about the origin.
void measure_resultant(const Joint &joint, const Space &space, Row &row);

void measure_bolt(const BoltSection &section, Row &row);

} // namespace asperity::driver
