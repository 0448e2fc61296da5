#include "input/gap_map.h"

#include "base/fail.h"
#include "base/geometry/spatial_index.h"
#include "input/roughness.h"

#include <Eigen/QR>

#include <numbers>

namespace asperity::driver {
namespace {

/// The gap at a file's (x, y); NaN where the file does not reach.
using Field = std::function<double(double, double)>;

/// Bilinear between the points, and continued for the half cell that is left to the window's edge.
Field on_grid(const bem::Scan &scan) {
  return [scan](double x, double y) {
    const bem::Grid &grid = scan.surface.grid();
    x = (x - scan.first_point[0]) / grid.dx;
    y = (y - scan.first_point[1]) / grid.dy;
    if (std::min(x, y) < -0.501 || x > grid.nx - 0.499 || y > grid.ny - 0.499)
      return std::nan("");
    const int ix = std::clamp(int(x), 0, grid.nx - 2), iy = std::clamp(int(y), 0, grid.ny - 2);
    double sum = 0, total = 0;
    for (const int j : {0, 1})
      for (const int i : {0, 1})
        if (const double z = scan.surface(ix + i, iy + j); !std::isnan(z)) {
          const double weight = (i == 0 ? ix + 1 - x : x - ix) * (j == 0 ? iy + 1 - y : y - iy);
          sum += weight * z;
          total += weight;
        }
    return total > 0.05 ? sum / total : std::nan("");
  };
}

Field along_line(std::vector<Vector3> points) {
  std::sort(points.begin(), points.end());
  for (std::size_t k = 1; k < points.size(); ++k)
    if (points[k][0] == points[k - 1][0])
      fail("x = {:g} has two gaps. Keep one.", points[k][0]);
  return [points](double x, double /*y*/) {
    const auto right = std::partition_point(points.begin() + 1, points.end() - 1,
                                            [&](const Vector3 &p) { return p[0] < x; });
    const Vector3 &a = *(right - 1), &b = *right;
    const double share = (x - a[0]) / (b[0] - a[0]);
    return share < -0.01 || share > 1.01 ? std::nan("") : std::lerp(a[2], b[2], share);
  };
}

/// Whether the points surround a place, or miss doing so by no more than a chord misses its arc.
bool surround(const std::vector<Vector3> &points, const Vector3 &place, double slack) {
  for (int k = 0; k < 32; ++k) {
    const Vector3 out{std::cos(k * std::numbers::pi / 16), std::sin(k * std::numbers::pi / 16), 0};
    if (std::none_of(points.begin(), points.end(),
                     [&](const Vector3 &p) { return dot(p - place, out) >= -slack; }))
      return false;
  }
  return true;
}

/// A plane through the nearest points, weighted so that it passes through each point itself.
Field scattered(const std::vector<Vector3> &points) {
  std::vector<Vector3> places;
  Box box;
  for (const Vector3 &point : points)
    box.add(places.emplace_back(Vector3{point[0], point[1], 0}));
  return [points, places, index = SpatialIndex(places), size = box.diagonal()](double x, double y) {
    const Vector3 place{x, y, 0};
    if (!surround(places, place, 0.02 * size))
      return std::nan("");
    const auto near = index.nearest(place, 12);
    double reach = 0;
    for (const std::size_t k : near)
      reach = std::max(reach, 1.05 * norm(places[k] - place));
    Eigen::MatrixX3d terms(near.size(), 3);
    Eigen::VectorXd gaps(near.size());
    for (Eigen::Index n = 0; n < gaps.size(); ++n) {
      const Vector3 offset = (1 / reach) * (places[near[n]] - place);
      const double weight = 1 / (norm(offset) + 1e-7) - 1;
      terms.row(n) << weight, weight * offset[0], weight * offset[1];
      gaps(n) = weight * points[near[n]][2];
    }
    return Eigen::Vector3d(terms.colPivHouseholderQr().solve(gaps))(0);
  };
}

Field read_field(const Section &interface, int dimension, const std::string &unit, Log &log) {
  bem::ScanOptions options{unit};
  read_unit_and_size(interface, "Initial gap unit", "Initial gap size", options);
  const auto path = interface.path("Initial gap file");
  const auto note_unit = [&](const std::string &converted) {
    if (unit.empty() && !converted.empty())
      log.warn("Length unit is not set, so the gap file is converted to metres. Set it to the "
               "mesh's unit.");
  };
  const auto list = options.size_x > 0 ? std::nullopt : bem::read_points(path, options);
  if (list) {
    note_unit(list->unit);
    const auto &points = list->points;
    const bool is_line = std::all_of(points.begin(), points.end(),
                                     [&](const Vector3 &p) { return p[1] == points[0][1]; });
    if (points.size() < 2 || (is_line && dimension == 3))
      fail("its points lie on one line. Give x, y and the gap over the whole face.");
    return is_line ? along_line(points) : scattered(points);
  }
  const bem::Scan scan = bem::read_scan(path, options);
  if (!scan.has_size)
    fail("this {} states no size. Set Initial gap size.", scan.format);
  note_unit(scan.unit);
  return on_grid(scan);
}

Vector3 read_vector(const Section &interface, const std::string &key) {
  std::vector<double> values = interface.numbers(key, 2, 3);
  values.resize(3);
  return {values[0], values[1], values[2]};
}

} // namespace

std::function<double(const Vector3 &)> read_gap_map(const Section &interface, int dimension,
                                                    const std::string &unit, Log &log) {
  const std::string key = "Initial gap file", y_key = "Initial gap y axis";
  Field field;
  try {
    field = read_field(interface, dimension, unit, log);
  } catch (const InputError &error) {
    interface.reject(key, fmt::format("It cannot be used: {}", error.what()));
  }
  const Vector3 origin = read_vector(interface, "Initial gap origin");
  const Vector3 x = normalised(read_vector(interface, "Initial gap x axis"));
  const Vector3 y = interface.is_set(y_key) ? normalised(read_vector(interface, y_key))
                    : dimension == 3        ? Vector3{0, 1, 0}
                                            : Vector3{0, 0, 1};
  if (!(std::abs(dot(x, y)) < 1e-3))
    interface.reject(y_key, "Give the gap file two axes at a right angle, neither of them zero.");
  const double factor = interface.number("Initial gap factor");
  return [=, &interface](const Vector3 &position) {
    const double along = dot(position - origin, x), across = dot(position - origin, y);
    const double gap = field(along, across);
    if (std::isnan(gap))
      interface.reject(key, fmt::format("It does not cover the interface at ({:g}), which is its "
                                        "({:g}, {:g}). Check Initial gap origin, its axes and its "
                                        "unit, or measure a larger area.",
                                        fmt::join(position, ", "), along, across));
    return factor * gap;
  };
}

} // namespace asperity::driver
