// The Fluid pressures of the boundaries, where they meet the joints.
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

/// Whether each patch lies between boundaries with different pressures.
std::vector<bool> driven_patches(const FlowMesh &mesh, const std::vector<double> &at_openings);

/// Fluid passes the patches that are driven in any step. If none ever is, as in the first run of a
/// sweep, it passes those that could be.
void mark_ways_through(FlowMesh &mesh, const Case &input);

} // namespace asperity::driver
