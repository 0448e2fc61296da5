#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace asperity::plot {

struct MapLabels {
  std::string title, x_label, y_label, value_label;
};

struct Scale;

/// Gives both axes the same pixels for a length, unless one would be under a sixth of the other.
void place_map(Scale &x, Scale &y);

/// A field on a grid, x fastest.
struct Raster {
  int nx = 0, ny = 0;
  std::vector<double> values;
};

/// No more cells than a map has pixels, by block maxima, so that single cells stay visible.
Raster thin(int nx, int ny, std::span<const double> values);

/// Marks a place.
struct Ring {
  double x = 0, y = 0;
};

/// An SVG picture of a field, x fastest, with axes and a colour bar. NaN is grey. A large field is
/// thinned.
std::string draw_map(const MapLabels &labels, int nx, int ny, double size_x, double size_y,
                     std::span<const double> values, std::span<const Ring> rings = {});

/// The same for values at scattered points (x, y, area), each drawn as a disc of about its area.
std::string draw_points(const MapLabels &labels, const std::vector<std::array<double, 3>> &points,
                        const std::vector<double> &values);

} // namespace asperity::plot
