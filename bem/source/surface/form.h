#pragma once

#include <asperity/bem/surface.h>

namespace asperity::bem {

/// The surface with its pores and scratches as missing points, where they are deep and wide enough
/// to tilt a fit. They bear no load, so they say nothing of how the face lies.
Surface without_pits(const Surface &surface);

/// Subtracts the least-squares plane or quadric of `fitted`, which has the same grid.
Surface subtract_form(const Surface &surface, const Surface &fitted, Level form);

} // namespace asperity::bem
