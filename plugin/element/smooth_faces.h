#pragma once

#include "plugin/element/face.h"

namespace asperity::detail {

/// Finds the smooth face that each flat facet of one side stands for, and sets its `bend` and its
/// `sag`. A facet whose neighbours do not lie on one smooth face with it stays as it is. A curved
/// face gets only a better `sag`.
void smooth_faces(std::vector<Face> &faces);

} // namespace asperity::detail
