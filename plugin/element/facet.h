#pragma once

#include "plugin/element/face.h"

namespace asperity::detail {

/// A straight piece of a face between neighbouring nodes: a segment, a triangle or a quadrilateral.
struct Facet {
  const Face *face = nullptr;
  std::vector<std::size_t> corners; ///< the face's nodes, in order around the facet
  Vector3 centre{}, normal{};
  Box box;
  double size = 0;

  const Face::Node &corner(std::size_t k) const { return face->nodes[corners[k]]; }
};

std::vector<Facet> divide(const std::vector<Face> &faces);

using Point2 = std::array<double, 2>;

/// A facet as seen in the tangent plane of another.
class FacetImage {
public:
  FacetImage(const Facet &facet, const Vector3 &origin, const Matrix3 &frame);

  struct Place {
    std::array<double, 4> hats{}; ///< the corners' linear or bilinear functions
    Vector3 reference{};          ///< on the face
    double stretch = 0;           ///< reference area per area of the plane
  };
  Place locate(const Point2 &point) const;

  /// 0 for a segment, a triangle or a parallelogram, whose functions are polynomials in the plane.
  double distortion() const;

  std::vector<Point2> outline;

private:
  const Facet &facet;
};

/// The part that two convex outlines share; for segments, its two ends.
std::vector<Point2> intersect(const std::vector<Point2> &a, const std::vector<Point2> &b);

/// A polygon's area, or a segment's length.
double measure(const std::vector<Point2> &outline);

Point2 centroid(const std::vector<Point2> &outline);

} // namespace asperity::detail
