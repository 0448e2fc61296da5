#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace asperity::plot {

struct MapLabels {
  std::string title, x_label, y_label, value_label;
};

/// An SVG picture of a field, x fastest, with axes and a colour bar. NaN is grey. A large field is
/// thinned by block maxima, so that single cells stay visible.
std::string draw_map(const MapLabels &labels, int nx, int ny, double size_x, double size_y,
                     std::span<const double> values);

/// The same for values at scattered points (x, y, area), each drawn as a disc of about its area.
std::string draw_points(const MapLabels &labels, const std::vector<std::array<double, 3>> &points,
                        const std::vector<double> &values);

} // namespace asperity::plot
