// Plane geometry for the mortar points: faces cut into straight facets, and facets clipped against
// each other in a tangent plane.
#include "plugin/element/facet.h"

#include <algorithm>

namespace asperity::detail {
namespace {

/// Newton's method inverts a convex quadrilateral's bilinear map to this, in reference coordinates,
/// in far fewer steps than these.
constexpr double inversion_tolerance = 1e-13;
constexpr int most_inversion_steps = 30;

/// Twice the signed area of a triangle; positive if it runs anticlockwise.
double turn(const Point2 &from, const Point2 &a, const Point2 &b) {
  return (a[0] - from[0]) * (b[1] - from[1]) - (a[1] - from[1]) * (b[0] - from[0]);
}

double signed_area(const std::vector<Point2> &outline) {
  double twice = 0;
  for (std::size_t k = 2; k < outline.size(); ++k)
    twice += turn(outline[0], outline[k - 1], outline[k]);
  return twice / 2;
}

/// The corners of each facet of a face, whose nodes are numbered row by row.
std::vector<std::vector<std::size_t>> pieces(const Basis &basis) {
  const std::size_t degree = basis.degree;
  std::vector<std::vector<std::size_t>> found;
  if (basis.dimension == 1) {
    for (std::size_t i = 0; i < degree; ++i)
      found.push_back({i, i + 1});
    return found;
  }
  const bool is_triangle = basis.family == Family::simplex;
  std::size_t row = 0; // the first node of the current row
  for (std::size_t j = 0; j < degree; ++j) {
    const std::size_t cells = is_triangle ? degree - j : degree;
    const std::size_t above = row + cells + 1;
    for (std::size_t i = 0; i < cells; ++i) {
      if (!is_triangle) {
        found.push_back({row + i, row + i + 1, above + i + 1, above + i});
        continue;
      }
      found.push_back({row + i, row + i + 1, above + i});
      if (i + 1 < cells)
        found.push_back({row + i + 1, above + i + 1, above + i});
    }
    row = above;
  }
  return found;
}

/// The corners' functions at a point of an outline, and the Jacobian of the outline's map there.
struct Inverted {
  std::array<double, 4> hats{};
  double jacobian = 0;
};

Inverted invert_segment(const std::vector<Point2> &ends, const Point2 &point) {
  const double length = ends[1][0] - ends[0][0];
  return {{(ends[1][0] - point[0]) / length, (point[0] - ends[0][0]) / length}, length};
}

Inverted invert_triangle(const std::vector<Point2> &corners, const Point2 &point) {
  Inverted found;
  found.jacobian = turn(corners[0], corners[1], corners[2]);
  for (std::size_t k = 0; k < 3; ++k)
    found.hats[k] = turn(point, corners[(k + 1) % 3], corners[(k + 2) % 3]) / found.jacobian;
  return found;
}

/// Newton's method for the reference coordinates (s, t), from the middle.
Inverted invert_quadrilateral(const std::vector<Point2> &corners, const Point2 &point) {
  Inverted found;
  double s = 0.5;
  double t = 0.5;
  for (int iteration = 0; iteration < most_inversion_steps; ++iteration) {
    found.hats = {(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t};
    Point2 miss = point;
    Point2 along_s{};
    Point2 along_t{};
    for (std::size_t d = 0; d < 2; ++d) {
      for (std::size_t k = 0; k < 4; ++k)
        miss[d] -= found.hats[k] * corners[k][d];
      along_s[d] = (1 - t) * (corners[1][d] - corners[0][d]) + t * (corners[2][d] - corners[3][d]);
      along_t[d] = (1 - s) * (corners[3][d] - corners[0][d]) + s * (corners[2][d] - corners[1][d]);
    }
    found.jacobian = turn({}, along_s, along_t);
    const double step_s = turn({}, miss, along_t) / found.jacobian;
    const double step_t = turn({}, along_s, miss) / found.jacobian;
    if (std::abs(step_s) + std::abs(step_t) < inversion_tolerance)
      break;
    s += step_s;
    t += step_t;
  }
  return found;
}

Inverted invert(const std::vector<Point2> &outline, const Point2 &point) {
  if (outline.size() == 2)
    return invert_segment(outline, point);
  if (outline.size() == 3)
    return invert_triangle(outline, point);
  return invert_quadrilateral(outline, point);
}

} // namespace

std::vector<Facet> divide(const std::vector<Face> &faces) {
  std::vector<Facet> facets;
  for (const Face &face : faces)
    for (const auto &corners : pieces(*face.basis)) {
      Facet &facet = facets.emplace_back(Facet{&face, corners});
      Vector3 middle{};
      std::vector<Vector3> positions;
      for (std::size_t k = 0; k < corners.size(); ++k) {
        middle += (1.0 / double(corners.size())) * facet.corner(k).reference;
        facet.box.add(facet.corner(k).position);
        positions.push_back(facet.corner(k).position);
      }
      facet.size = diameter(positions);
      const Basis::Sample at = face.sample(middle);
      facet.centre = at.position;
      facet.normal = normalised(face.normal(at));
    }
  return facets;
}

FacetImage::FacetImage(const Facet &facet, const Vector3 &origin, const Matrix3 &frame)
    : facet(facet) {
  for (std::size_t k = 0; k < facet.corners.size(); ++k) {
    const Vector3 offset = facet.corner(k).position - origin;
    outline.push_back({dot(offset, frame[0]), dot(offset, frame[1])});
  }
}

double FacetImage::distortion() const {
  if (outline.size() < 4)
    return 0;
  double least = HUGE_VAL, most = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    const double corner = std::abs(turn(outline[k], outline[(k + 1) % 4], outline[(k + 3) % 4]));
    least = std::min(least, corner);
    most = std::max(most, corner);
  }
  return 1 - least / most;
}

FacetImage::Place FacetImage::locate(const Point2 &point) const {
  const auto reference = [&](std::size_t k) { return facet.corner(k).reference; };
  const Inverted inverted = invert(outline, point);
  Place place{inverted.hats};
  for (std::size_t k = 0; k < outline.size(); ++k)
    place.reference += place.hats[k] * reference(k);

  const Vector3 first_edge = reference(1) - reference(0);
  const Vector3 last_edge = reference(outline.size() - 1) - reference(0);
  const double reference_area =
      norm(outline.size() == 2 ? first_edge : cross(first_edge, last_edge));
  place.stretch = reference_area / std::abs(inverted.jacobian);
  return place;
}

std::vector<Point2> intersect(const std::vector<Point2> &a, const std::vector<Point2> &b) {
  if (a.size() == 2) {
    const double from = std::max(std::min(a[0][0], a[1][0]), std::min(b[0][0], b[1][0]));
    const double to = std::min(std::max(a[0][0], a[1][0]), std::max(b[0][0], b[1][0]));
    return {{from, 0}, {std::max(from, to), 0}};
  }
  // Sutherland and Hodgman: cut one outline along each edge of the other.
  const double sense = signed_area(b) > 0 ? 1 : -1;
  std::vector<Point2> kept = a;
  for (std::size_t edge = 0; edge < b.size(); ++edge) {
    const std::vector<Point2> whole = std::move(kept);
    kept.clear();
    for (std::size_t k = 0; k < whole.size(); ++k) {
      const Point2 &p = whole[k], &q = whole[(k + 1) % whole.size()];
      const double inside_p = sense * turn(b[edge], b[(edge + 1) % b.size()], p);
      const double inside_q = sense * turn(b[edge], b[(edge + 1) % b.size()], q);
      if (inside_p >= 0)
        kept.push_back(p);
      if ((inside_p > 0 && inside_q < 0) || (inside_p < 0 && inside_q > 0)) {
        const double share = inside_p / (inside_p - inside_q);
        kept.push_back({std::lerp(p[0], q[0], share), std::lerp(p[1], q[1], share)});
      }
    }
  }
  return kept.size() < 3 ? std::vector<Point2>{} : kept;
}

double measure(const std::vector<Point2> &outline) {
  return std::abs(outline.size() == 2 ? outline[1][0] - outline[0][0] : signed_area(outline));
}

Point2 centroid(const std::vector<Point2> &outline) {
  if (outline.size() == 2)
    return {(outline[0][0] + outline[1][0]) / 2, 0};
  const double twice_area = 2 * signed_area(outline);
  Point2 mean{};
  for (std::size_t k = 2; k < outline.size(); ++k) {
    const double share = turn(outline[0], outline[k - 1], outline[k]) / twice_area;
    for (std::size_t d = 0; d < 2; ++d)
      mean[d] += share * (outline[0][d] + outline[k - 1][d] + outline[k][d]) / 3;
  }
  return mean;
}

} // namespace asperity::detail
