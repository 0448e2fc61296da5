// Finds which facets of the two sides lie opposite each other. Each facet looks along its normal
// for those that face it, clips them against its own outline, and keeps the nearest layer.
#include "plugin/element/pairing.h"

#include "base/geometry/spatial_index.h"

#include <algorithm>
#include <map>

namespace asperity::detail {
namespace {

/// Facets face each other if their normals are within 60 degrees of opposite.
constexpr double facing_cosine = -0.5;

/// An interference may be this share of the two cells' thickness; deeper, the faces are back to
/// back.
constexpr double deepest_overlap = 0.75;

/// An overlap below this share of a facet is the round-off of two that only touch.
constexpr double least_overlap = 1e-10, former_least_overlap = 1e-12;

/// The share of a facet's size by which the search reaches further, to meet flat boxes.
constexpr double search_margin = 1e-6;

/// Overlaps that cover more than this share of a facet come from a second layer behind the first.
constexpr double full_cover = 1.001;

/// Unasked, a tie searches this share of the smaller face's size.
constexpr double tie_search_share = 0.05;

/// Opposite normals alone are not enough: the far sides of two parts have them too.
bool faces_each_other(const Facet &a, const Facet &b) {
  const double depth = dot(a.centre - b.centre, normalised(a.normal - b.normal));
  const double thickness = a.face->thickness + b.face->thickness;
  return dot(a.normal, b.normal) < facing_cosine && depth < deepest_overlap * thickness;
}

double distance(const Vector3 &point, const Box &box) {
  Vector3 outside{};
  for (std::size_t c = 0; c < 3; ++c)
    outside[c] = std::max({box.low[c] - point[c], point[c] - box.high[c], 0.0});
  return norm(outside);
}

/// Facets of round faces are apart by their sags, though the faces touch.
double search_distance(const Face &a, const Face &b, const InterfaceSettings &settings) {
  const double size = settings.facet_divisions * std::min(a.size, b.size);
  const bool is_limited = settings.is_tie && !settings.former_points;
  const double asked =
      settings.search_distance.value_or(is_limited ? tie_search_share * size : HUGE_VAL);
  return asked + settings.facet_divisions * (a.sag + b.sag) + search_margin * size;
}

/// Finds what lies opposite the facets of one side.
class Search {
public:
  Search(const std::vector<Facet> &facets, int dimension, const InterfaceSettings &settings)
      : facets(facets), dimension(dimension), settings(settings), boxes(boxes_of(false)),
        centres(boxes_of(!settings.former_points)) {}

  void pair(const Facet &own, Pairing &pairing) const;

private:
  std::vector<Box> boxes_of(bool only_centres) const {
    std::vector<Box> found;
    found.reserve(facets.size());
    for (const Facet &facet : facets)
      found.push_back(only_centres ? Box{facet.centre, facet.centre} : facet.box);
    return found;
  }

  std::optional<double> reach_of(const Facet &own) const;

  const std::vector<Facet> &facets;
  int dimension;
  const InterfaceSettings &settings;
  SpatialIndex boxes, centres;
};

/// Facets up to 60 degrees from parallel are met within twice the shortest distance.
std::optional<double> Search::reach_of(const Facet &own) const {
  const auto facing = [&](std::size_t k) { return faces_each_other(own, facets[k]); };
  const std::vector<std::size_t> found = centres.nearest(own.centre, 1, facing);
  if (found.empty())
    return std::nullopt;
  const Facet &nearest = facets[found[0]];
  if (settings.former_points)
    return 2 * distance(own.centre, nearest.box) + own.box.diagonal();
  return 2 * norm(nearest.centre - own.centre) + own.size;
}

void Search::pair(const Facet &own, Pairing &pairing) const {
  const std::optional<double> reach = reach_of(own);
  if (!reach)
    return;
  Box beam = own.box;
  for (const Vector3 &end : {own.box.low, own.box.high})
    for (const double sign : {-1, 1})
      beam.add(end + sign * *reach * own.normal);

  const Matrix3 frame = frame_of(own.normal, dimension);
  const FacetImage own_image(own, own.centre, frame);
  const double area = measure(own_image.outline);
  const double least = (settings.former_points ? former_least_overlap : least_overlap) * area;
  struct Candidate {
    Overlap overlap;
    double gap;
  };
  std::multimap<double, Candidate> by_distance;
  for (const std::size_t k : boxes.near(beam, search_margin * own.size)) {
    const Facet &other = facets[k];
    if (!faces_each_other(own, other))
      continue;
    const FacetImage other_image(other, own.centre, frame);
    std::vector<Point2> shared = intersect(own_image.outline, other_image.outline);
    if (!(measure(shared) > least))
      continue;
    const Point2 middle = centroid(shared);
    const Vector3 here = own.face->sample(own_image.locate(middle).reference).position;
    const Vector3 there = other.face->sample(other_image.locate(middle).reference).position;
    const double gap = std::abs(dot(there - here, own.normal));
    if (gap <= *reach || settings.former_points)
      by_distance.emplace(std::abs(dot(other.centre - own.centre, other.normal)),
                          Candidate{{&own, &other, std::move(shared)}, gap});
  }

  double covered = 0;
  for (auto &[away, candidate] : by_distance) {
    Overlap &overlap = candidate.overlap;
    if (covered + measure(overlap.outline) > full_cover * area)
      continue;
    covered += measure(overlap.outline);
    if (candidate.gap <= search_distance(*own.face, *overlap.second->face, settings))
      pairing.overlaps.push_back(std::move(overlap));
    else
      pairing.nearest_unpaired = std::min(pairing.nearest_unpaired, candidate.gap);
  }
}

} // namespace

Pairing pair_facets(const std::vector<Facet> &first, const std::vector<Facet> &second,
                    int dimension, const InterfaceSettings &settings) {
  const Search search(second, dimension, settings);
  Pairing pairing;
  for (const Facet &own : first)
    search.pair(own, pairing);
  return pairing;
}

} // namespace asperity::detail
