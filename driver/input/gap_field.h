// Interpolation between measured gaps.
#pragma once

#include "base/geometry/vector3.h"

#include <asperity/bem/scan.h>

#include <functional>

namespace asperity::driver {

/// The gap at a file's (x, y); NaN where the file does not reach.
using GapField = std::function<double(double, double)>;

/// Bilinear between the points, and continued for the half cell that is left to the window's edge.
GapField gap_on_grid(const bem::Scan &scan);

/// Linear in x between at least two points (x, y, gap). Throws InputError if an x repeats.
GapField gap_along_line(std::vector<Vector3> points);

/// A plane through the nearest points (x, y, gap), weighted so that it passes through each itself.
GapField scattered_gap(const std::vector<Vector3> &points);

} // namespace asperity::driver
