#pragma once

#include "physics/fluid/flow_mesh.h"

namespace asperity::driver {

/// Refuses a case whose leak would be left open, or be a 0 that means nothing.
void check_fluid(const FlowMesh &mesh, const Case &input, const std::vector<Joint> &joints,
                 Log &log);

} // namespace asperity::driver
