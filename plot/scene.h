#pragma once

#include "plot/canvas.h"
#include "plot/map.h"

#include <cstdint>

namespace asperity::plot {

/// Flat polygons, each convex, with their corners in order.
struct Polygons {
  std::vector<Vector3> points;
  struct Polygon {
    std::array<std::uint32_t, 4> corners{};
    int count = 0;
    int part = 0;
    /// Whether the side from each corner to the next is a line of the mesh.
    std::array<bool, 4> has_line = {true, true, true, true};
  };
  std::vector<Polygon> polygons;
};

/// A map of values at the points, whose x and y are the picture's.
std::string draw_filled(const MapLabels &labels, const Polygons &faces,
                        const std::vector<double> &values);

/// From where a model is seen.
enum class View { plane, from_above, from_below };

/// A place that a picture of a model calls out.
struct Mark {
  std::string tag; ///< a number or a letter
  Colour colour{};
  Vector3 position{};
  Vector3 arrow{}; ///< a direction, or 0
  Polygons cover;  ///< faces that get its colour; or with two corners lines, and with one points
};

struct Scene {
  std::string title;
  View view = View::plane;
  /// At the points. Without them, each part has its own pale colour.
  std::vector<double> values;
  std::string value_label;
  double coloured_share =
      1; ///< of the points in sight; those with greater values get the last colour
  std::vector<Mark> marks;
  bool starts_at_zero = true; ///< its colours; or else they span its values
};

std::string draw_scene(const Scene &scene, const Polygons &skin);

/// The colour of a part in a scene without values.
Colour part_colour(int part);

} // namespace asperity::plot
