#include "input/gap_field.h"

#include "base/fail.h"
#include "base/geometry/spatial_index.h"

#include <Eigen/QR>

#include <numbers>

namespace asperity::driver {
namespace {

/// A grid reaches half a cell beyond its outer points, and a little more for rounded coordinates.
constexpr double grid_reach = 0.501;

/// Where missing points leave less than this share of the bilinear weights, the gap is unknown.
constexpr double least_measured_weight = 0.05;

/// A line is continued by this share of its last interval.
constexpr double line_reach = 0.01;

/// Scattered points reach this share of their extent beyond their outline, as a chord misses its
/// arc.
constexpr double scatter_reach = 0.02;

/// The points that a plane is fitted to.
constexpr unsigned fitted_points = 12;

/// The weights fall to 0 at this multiple of the distance to the furthest of those points.
constexpr double weight_radius = 1.05;

/// Keeps the weight finite at a point itself.
constexpr double least_distance = 1e-7;

/// A convex polygon around points, by how far they reach in each of some directions.
class Outline {
public:
  Outline(const std::vector<Vector3> &points, double slack) {
    for (std::size_t k = 0; k < sides.size(); ++k) {
      const double angle = 2 * std::numbers::pi * double(k) / double(sides.size());
      Side &side = sides[k];
      side.outward = {std::cos(angle), std::sin(angle), 0};
      for (const Vector3 &point : points)
        side.reach = std::max(side.reach, dot(point, side.outward) + slack);
    }
  }

  bool contains(const Vector3 &place) const {
    return std::all_of(sides.begin(), sides.end(),
                       [&](const Side &side) { return dot(place, side.outward) <= side.reach; });
  }

private:
  struct Side {
    Vector3 outward{};
    double reach = -HUGE_VAL;
  };
  std::array<Side, 32> sides;
};

/// The value at `place` of the weighted least-squares plane through some of the points.
double fit_plane(const std::vector<Vector3> &points, const std::vector<std::size_t> &near,
                 const Vector3 &place) {
  const auto offset_of = [&](std::size_t k) {
    return Vector3{points[k][0] - place[0], points[k][1] - place[1], 0};
  };
  double radius = 0;
  for (const std::size_t k : near)
    radius = std::max(radius, weight_radius * norm(offset_of(k)));

  Eigen::MatrixX3d terms(near.size(), 3);
  Eigen::VectorXd gaps(near.size());
  for (Eigen::Index n = 0; n < gaps.size(); ++n) {
    const Vector3 offset = (1 / radius) * offset_of(near[n]);
    const double weight = 1 / (norm(offset) + least_distance) - 1;
    terms.row(n) << weight, weight * offset[0], weight * offset[1];
    gaps(n) = weight * points[near[n]][2];
  }
  const Eigen::Vector3d plane = terms.colPivHouseholderQr().solve(gaps);
  return plane(0);
}

} // namespace

GapField gap_on_grid(const bem::Scan &scan) {
  return [surface = scan.surface, first_point = scan.first_point](double x, double y) {
    const bem::Grid &grid = surface.grid();
    const double column = (x - first_point[0]) / grid.dx;
    const double row = (y - first_point[1]) / grid.dy;
    const double outside = std::max({-column, -row, column - (grid.nx - 1), row - (grid.ny - 1)});
    if (outside > grid_reach)
      return std::nan("");

    const int ix = std::clamp(int(column), 0, grid.nx - 2);
    const int iy = std::clamp(int(row), 0, grid.ny - 2);
    const std::array weights_x = {ix + 1 - column, column - ix};
    const std::array weights_y = {iy + 1 - row, row - iy};
    double sum = 0;
    double measured_weight = 0;
    for (const int j : {0, 1})
      for (const int i : {0, 1}) {
        const double gap = surface(ix + i, iy + j);
        if (std::isnan(gap))
          continue;
        sum += weights_x[i] * weights_y[j] * gap;
        measured_weight += weights_x[i] * weights_y[j];
      }
    return measured_weight > least_measured_weight ? sum / measured_weight : std::nan("");
  };
}

GapField gap_along_line(std::vector<Vector3> points) {
  std::sort(points.begin(), points.end());
  for (std::size_t k = 1; k < points.size(); ++k)
    if (points[k][0] == points[k - 1][0])
      fail("x = {:g} has two gaps. Keep one.", points[k][0]);
  return [points](double x, double /*y*/) {
    const auto right = std::partition_point(points.begin() + 1, points.end() - 1,
                                            [&](const Vector3 &point) { return point[0] < x; });
    const Vector3 &from = *(right - 1);
    const Vector3 &to = *right;
    const double share = (x - from[0]) / (to[0] - from[0]);
    if (share < -line_reach || share > 1 + line_reach)
      return std::nan("");
    return std::lerp(from[2], to[2], share);
  };
}

GapField scattered_gap(const std::vector<Vector3> &points) {
  std::vector<Vector3> places;
  places.reserve(points.size());
  Box box;
  for (const Vector3 &point : points) {
    places.push_back({point[0], point[1], 0});
    box.add(places.back());
  }
  const Outline outline(places, scatter_reach * box.diagonal());
  return [points, outline, index = SpatialIndex(places)](double x, double y) {
    const Vector3 place{x, y, 0};
    if (!outline.contains(place))
      return std::nan("");
    return fit_plane(points, index.nearest(place, fitted_points), place);
  };
}

} // namespace asperity::driver
