#pragma once

#include "base/geometry/vector3.h"
#include "plot/colours.h"

#include <functional>

namespace asperity::plot {

/// Draws triangles into pixels, nearest on top. So a picture of a mesh has the same size in bytes
/// however fine the mesh is.
class Canvas {
public:
  /// It covers the values of the two scales, at twice their pixels.
  Canvas(const Scale &x, const Scale &y);

  struct Triangle {
    std::array<Vector3, 3> corners; ///< x, y, and the height towards the viewer
    /// Whether the side opposite each corner is a line of the mesh.
    std::array<bool, 3> has_line{};
    int part = 0; ///< a line is drawn where parts meet
  };
  /// `paint` takes the weights of the corners.
  void fill(const Triangle &triangle, const std::function<Colour(const Vector3 &)> &paint);

  /// Whether nothing that has been drawn hides a place.
  bool shows(const Vector3 &place) const;

  /// An SVG element, with outlines.
  std::string finish() const;

private:
  Vector3 in_pixels(const Vector3 &place) const;
  bool is_on_outline(int column, int row) const;

  Scale x, y;
  int columns, rows;
  std::vector<Colour> pixels;
  std::vector<double> heights;
  std::vector<int> parts;
};

/// A colour at a share of its brightness.
Colour dimmed(const Colour &colour, double share);

} // namespace asperity::plot
