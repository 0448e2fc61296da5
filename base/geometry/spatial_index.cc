#include "base/geometry/spatial_index.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace asperity {
namespace {

namespace geometry = boost::geometry;
using Point = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Entry = std::pair<geometry::model::box<Point>, std::size_t>;

Point to_point(const Vector3 &v, double shift = 0) {
  return {v[0] + shift, v[1] + shift, v[2] + shift};
}

std::vector<Box> to_boxes(const std::vector<Vector3> &points) {
  std::vector<Box> boxes;
  boxes.reserve(points.size());
  for (const Vector3 &point : points)
    boxes.push_back({point, point});
  return boxes;
}

} // namespace

struct SpatialIndex::Tree {
  geometry::index::rtree<Entry, geometry::index::quadratic<16>> entries;

  template <class Predicate> std::vector<std::size_t> find(const Predicate &predicate) const {
    std::vector<Entry> found;
    entries.query(predicate, std::back_inserter(found));
    std::vector<std::size_t> indices(found.size());
    std::transform(found.begin(), found.end(), indices.begin(),
                   [](const Entry &entry) { return entry.second; });
    std::sort(indices.begin(), indices.end());
    return indices;
  }
};

SpatialIndex::SpatialIndex(const std::vector<Box> &boxes) {
  std::vector<Entry> entries(boxes.size());
  for (std::size_t k = 0; k < boxes.size(); ++k)
    entries[k] = {{to_point(boxes[k].low), to_point(boxes[k].high)}, k};
  tree = std::make_shared<const Tree>(Tree{{entries.begin(), entries.end()}});
}

SpatialIndex::SpatialIndex(const std::vector<Vector3> &points) : SpatialIndex(to_boxes(points)) {}

std::vector<std::size_t> SpatialIndex::near(const Box &box, double distance) const {
  return tree->find(geometry::index::intersects(
      Entry::first_type(to_point(box.low, -distance), to_point(box.high, distance))));
}

std::vector<std::size_t>
SpatialIndex::nearest(const Vector3 &point, unsigned count,
                      const std::function<bool(std::size_t)> &accept) const {
  return tree->find(geometry::index::nearest(to_point(point), count) &&
                    geometry::index::satisfies(
                        [&](const Entry &entry) { return !accept || accept(entry.second); }));
}

} // namespace asperity
