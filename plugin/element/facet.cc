#include "plugin/element/facet.h"

#include <algorithm>
#include <utility>

namespace asperity::detail {
namespace {

double turn(const Point2 &from, const Point2 &a, const Point2 &b) {
  return (a[0] - from[0]) * (b[1] - from[1]) - (a[1] - from[1]) * (b[0] - from[0]);
}

double signed_area(const std::vector<Point2> &outline) {
  double twice = 0;
  for (std::size_t k = 2; k < outline.size(); ++k)
    twice += turn(outline[0], outline[k - 1], outline[k]);
  return twice / 2;
}

std::vector<std::vector<std::size_t>> pieces(const Basis &basis) {
  const std::size_t p = basis.degree;
  std::vector<std::vector<std::size_t>> found;
  for (std::size_t i = 0; i < p && basis.dimension == 1; ++i)
    found.push_back({i, i + 1});
  for (std::size_t j = 0, row = 0; j < p && basis.dimension == 2; ++j) {
    const std::size_t cells = basis.simplex ? p - j : p, above = row + cells + 1;
    for (std::size_t i = 0; i < cells; ++i)
      if (!basis.simplex)
        found.push_back({row + i, row + i + 1, above + i + 1, above + i});
      else {
        found.push_back({row + i, row + i + 1, above + i});
        if (i + 1 < cells)
          found.push_back({row + i + 1, above + i + 1, above + i});
      }
    row = above;
  }
  return found;
}

} // namespace

std::vector<Facet> divide(const std::vector<Face> &faces) {
  std::vector<Facet> facets;
  for (const Face &face : faces)
    for (const auto &corners : pieces(*face.basis)) {
      Facet &facet = facets.emplace_back(Facet{&face, corners});
      Vector3 middle{};
      for (std::size_t k = 0; k < corners.size(); ++k) {
        middle += (1.0 / double(corners.size())) * facet.corner(k).reference;
        facet.box.add(facet.corner(k).position);
      }
      const Basis::Sample at = face.sample(middle);
      facet.centre = at.position;
      facet.normal = normalised(face.normal(at));
    }
  return facets;
}

Matrix3 frame_of(const Vector3 &normal, int dimension) {
  if (dimension == 2)
    return {{{normal[1], -normal[0], 0}, {0, 0, 1}, normal}};
  const Vector3 axis = std::abs(normal[0]) < 0.9 ? Vector3{1, 0, 0} : Vector3{0, 1, 0};
  const Vector3 first = normalised(axis - dot(axis, normal) * normal);
  return {first, cross(normal, first), normal};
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
  const std::vector<Point2> &c = outline;
  const double reference_area =
      c.size() == 2
          ? norm(reference(1) - reference(0))
          : norm(cross(reference(1) - reference(0), reference(c.size() - 1) - reference(0)));
  Place place;
  double jacobian = c[1][0] - c[0][0];
  if (c.size() == 2)
    place.hats = {(c[1][0] - point[0]) / jacobian, (point[0] - c[0][0]) / jacobian};
  else if (c.size() == 3) {
    jacobian = turn(c[0], c[1], c[2]);
    for (std::size_t k = 0; k < 3; ++k)
      place.hats[k] = turn(point, c[(k + 1) % 3], c[(k + 2) % 3]) / jacobian;
  } else {
    double s = 0.5, t = 0.5;
    for (int iteration = 0; iteration < 30; ++iteration) {
      place.hats = {(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t};
      Point2 miss = point, along_s{}, along_t{};
      for (std::size_t d = 0; d < 2; ++d) {
        for (std::size_t k = 0; k < 4; ++k)
          miss[d] -= place.hats[k] * c[k][d];
        along_s[d] = (1 - t) * (c[1][d] - c[0][d]) + t * (c[2][d] - c[3][d]);
        along_t[d] = (1 - s) * (c[3][d] - c[0][d]) + s * (c[2][d] - c[1][d]);
      }
      jacobian = turn({}, along_s, along_t);
      const double ds = turn({}, miss, along_t) / jacobian, dt = turn({}, along_s, miss) / jacobian;
      if (std::abs(ds) + std::abs(dt) < 1e-13)
        break;
      s += ds;
      t += dt;
    }
  }
  for (std::size_t k = 0; k < c.size(); ++k)
    place.reference += place.hats[k] * reference(k);
  place.stretch = reference_area / std::abs(jacobian);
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
    const std::vector<Point2> whole = std::exchange(kept, {});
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

} // namespace asperity::detail
