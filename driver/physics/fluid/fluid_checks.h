#pragma once

#include "physics/fluid/flow_mesh.h"

namespace asperity::driver {

/// At each of the mesh's openings. Throws InputError.
std::vector<double> pressures_at_openings(const FlowMesh &mesh, const Case &input,
                                          const Instant &instant);

/// For each of the case's boundaries, the mean of those at its openings; NaN if it has none.
std::vector<double> pressures_of_boundaries(const FlowMesh &mesh, const Case &input,
                                            const std::vector<double> &at_openings);

/// Those at the end of the step in which they differ most. They tell wet faces from drains.
std::vector<double> peak_pressures(const FlowMesh &mesh, const Case &input);

bool pressures_differ(double first, double second);

/// Refuses a case whose leak would be left open, or be a 0 that means nothing.
void check_fluid(const FlowMesh &mesh, const Case &input, const std::vector<Joint> &joints,
                 Log &log);

} // namespace asperity::driver
