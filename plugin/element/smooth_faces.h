#pragma once

#include "base/geometry/smooth_surface.h"
#include "plugin/element/face.h"

namespace asperity::detail {

/// Finds the smooth face that each flat facet of one side stands for, and sets its `bend`, its
/// `smooth` and its `sag`. A facet whose neighbours do not lie on one smooth face with it stays as
/// it is. A curved face gets only a better `sag`. Returns nothing if the side is flat.
std::optional<SmoothSurface> smooth_faces(std::vector<Face> &faces,
                                          const InterfaceSettings &settings);

} // namespace asperity::detail
