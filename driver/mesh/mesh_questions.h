#pragma once

#include "mesh/prepared_mesh.h"

namespace asperity::driver {

/// Asks for what a body needs because of what it touches: a rough joint, or a ramped temperature.
void ask_about_placed_bodies(const PreparedMesh &whole, const Case &input, Questions &questions);

} // namespace asperity::driver
