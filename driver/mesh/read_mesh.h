#pragma once

#include "input/log.h"
#include "input/questions.h"
#include "input/settings.h"
#include "mesh/mesh.h"

namespace asperity::driver {

/// Reads a Gmsh mesh or a deck, as its content says, and raises its order if the settings ask for
/// that. Cells come out positively oriented, and serendipity elements completed. Throws InputError.
Mesh read_mesh(const MeshSettings &settings, const Space &space, Questions &questions, Log &log);

} // namespace asperity::driver
