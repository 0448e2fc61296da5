// Finds which facets of the two sides lie opposite each other. Each facet looks along its normal
// for those that face it, clips them against its own outline, and keeps the nearest layer.
#include "plugin/element/pairing.h"

#include "base/fail.h"
#include "base/geometry/spatial_index.h"
#include "plugin/element/smooth_faces.h"

#include <algorithm>
#include <map>
#include <numbers>
#include <set>

namespace asperity::detail {
namespace {

/// Facets face each other if their normals are within 60 degrees of opposite.
constexpr double facing_cosine = -0.5;

/// An interference may be this share of the two cells' thickness; deeper, the faces are back to
/// back.
constexpr double deepest_overlap = 0.75;

/// Nodes closer than this share of a face's size coincide.
constexpr double same_place = 1e-7;

/// On matching faces, rounded coordinates leave overlaps of up to this share of a facet.
constexpr double rounding_sliver = 1e-5;

/// An overlap below this share of a facet is the round-off of two that only touch.
constexpr double least_overlap = 1e-12;

/// The share of a facet's size by which the search reaches further, to meet flat boxes.
constexpr double search_margin = 1e-6;

/// Overlaps that cover more than this share of a facet come from a second layer behind the first.
constexpr double full_cover = 1.001;

/// A meshed gap below this share of the coordinates is their round-off.
constexpr double gap_round_off = 1e-13;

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

std::size_t count_nodes(const std::vector<Overlap> &overlaps, const Facet *Overlap::*side) {
  std::set<std::uint64_t> nodes;
  for (const Overlap &overlap : overlaps)
    for (std::size_t k = 0; k < (overlap.*side)->corners.size(); ++k)
      nodes.insert((overlap.*side)->corner(k).dofs[0]);
  return nodes.size();
}

/// The pairs of faces if all of them match; otherwise none.
std::vector<FacePair> match(const std::vector<Overlap> &overlaps) {
  std::map<const Face *, const Face *> pairs;
  for (const Overlap &overlap : overlaps) {
    const Face &own = *overlap.first->face, &other = *overlap.second->face;
    const double facet_area = std::pow(overlap.first->box.diagonal(), own.basis->dimension);
    if (measure(overlap.outline) < rounding_sliver * facet_area)
      continue;
    if (own.nodes.size() != other.nodes.size() ||
        !std::all_of(own.nodes.begin(), own.nodes.end(),
                     [&](const Face::Node &node) { return twin(other, node.position) != nullptr; }))
      return {};
    pairs[&own] = &other;
  }
  std::vector<FacePair> found;
  found.reserve(pairs.size());
  for (const auto &[own, other] : pairs)
    found.push_back({own, other});
  return found;
}

} // namespace

const Face::Node *twin(const Face &face, const Vector3 &position) {
  for (const Face::Node &node : face.nodes)
    if (norm(node.position - position) <= same_place * face.size)
      return &node;
  return nullptr;
}

Contribution contribution(const Vector3 &own, const Vector3 &other, const Vector3 &normal,
                          double weight, const InterfaceSettings &settings, double bulges) {
  const double meshed = dot(other - own, normal) - bulges;
  const bool round_off = std::abs(meshed) < gap_round_off * norm(own);
  double gap = settings.conforming || round_off ? 0 : meshed;
  if (settings.initial_gap)
    gap += settings.initial_gap(own);
  if (!std::isfinite(gap))
    fail("The initial gap is {} at ({:g}). Make it finite all over the interface.", gap,
         fmt::join(own, ", "));
  return {settings.axisymmetric ? 2 * std::numbers::pi * own[0] * weight : weight, gap, meshed};
}

std::vector<Overlap> pair_facets(const std::vector<Facet> &first, const std::vector<Facet> &second,
                                 int dimension) {
  std::vector<Box> boxes(second.size());
  std::transform(second.begin(), second.end(), boxes.begin(), [](const Facet &f) { return f.box; });
  const SpatialIndex index(boxes);
  std::vector<Overlap> overlaps;
  for (const Facet &own : first) {
    const auto facing = [&](std::size_t k) { return faces_each_other(own, second[k]); };
    const auto nearest = index.nearest(own.centre, 1, facing);
    if (nearest.empty())
      continue;
    // Facets up to 60 degrees from parallel are met within twice the shortest distance.
    const double reach = 2 * distance(own.centre, boxes[nearest[0]]) + own.box.diagonal();
    const Matrix3 frame = frame_of(own.normal, dimension);
    Box beam = own.box;
    for (const Vector3 &end : {own.box.low, own.box.high})
      for (const double sign : {-1, 1})
        beam.add(end + sign * reach * own.normal);

    const std::vector<Point2> outline = FacetImage(own, own.centre, frame).outline;
    const double area = measure(outline);
    std::multimap<double, Overlap> by_distance;
    for (const std::size_t k : index.near(beam, search_margin * own.box.diagonal())) {
      if (!facing(k))
        continue;
      const Facet &other = second[k];
      auto shared = intersect(outline, FacetImage(other, own.centre, frame).outline);
      if (measure(shared) > least_overlap * area)
        by_distance.emplace(std::abs(dot(other.centre - own.centre, other.normal)),
                            Overlap{&own, &other, std::move(shared)});
    }
    double covered = 0;
    for (auto &[away, overlap] : by_distance)
      if (covered + measure(overlap.outline) <= full_cover * area) {
        covered += measure(overlap.outline);
        overlaps.push_back(std::move(overlap));
      }
  }
  return overlaps;
}

PointSet make_points(std::vector<Face> first, std::vector<Face> second, int dimension,
                     const InterfaceSettings &settings) {
  std::set<std::uint64_t> own_nodes;
  for (const Face &face : first)
    for (const Face::Node &node : face.nodes)
      own_nodes.insert(node.dofs[0]);
  for (const Face &face : second)
    if (std::all_of(face.nodes.begin(), face.nodes.end(),
                    [&](const Face::Node &node) { return own_nodes.contains(node.dofs[0]); }))
      fail("The two sides share their nodes near ({:g}), so they cannot part. Name two different "
           "faces, each with nodes of its own.",
           fmt::join(face.centre, ", "));

  const std::vector<Facet> a = divide(first), b = divide(second);
  std::vector<Overlap> overlaps = pair_facets(a, b, dimension);
  // The finer side carries the points.
  const bool second_carries =
      count_nodes(overlaps, &Overlap::second) > count_nodes(overlaps, &Overlap::first);
  if (second_carries)
    overlaps = pair_facets(b, a, dimension);
  if (overlaps.empty())
    fail("The two sides do not face each other: no face of one lies opposite a face of the other. "
         "Name the two faces that touch.");

  const auto pairs = match(overlaps);
  PointSet set{{}, !pairs.empty(), second_carries};
  for (std::vector<Face> *side : {&first, &second}) {
    if (set.matching) // the two sides stray alike
      for (Face &face : *side)
        face.sag = 0;
    else if (settings.smooth_facets)
      smooth_faces(*side);
  }
  const bool linear = std::all_of(first.begin(), first.end(),
                                  [](const Face &face) { return face.basis->degree == 1; });
  if (set.matching && settings.quadrature == Quadrature::gauss)
    set.points = gauss_points(pairs, dimension, settings);
  else
    set.points = mortar_points(overlaps, dimension, settings, set.matching && linear);
  return set;
}

} // namespace asperity::detail
