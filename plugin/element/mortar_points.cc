// A node's point has the weight of its hat function, and the hat-weighted means of the jump, the
// normal and the gap over the clipped faces. Where only the tip of a hat is covered, its mean is a
// sharper probe than the mesh can answer, and gives a false peak. Such a hat is added to its
// neighbour's, and both points get the means over the two, which keeps the patch test.
#include "plugin/element/pairing.h"

#include <algorithm>
#include <map>
#include <set>

namespace asperity::detail {
namespace {

using Dofs = std::array<std::uint64_t, 3>;

/// A point below this share of the mean weight stands for no area, only for round-off.
constexpr double least_weight = 1e-13;

/// A hat is pooled if the other side does not reach this high up it, as when its node lies outside;
/// or if it covers less than this share of it on the facets that it meets.
constexpr double least_reach = 0.85;
constexpr double least_cover = 0.3;

/// The integrals of one node's hat function, alone and times each quantity.
struct Sums {
  Vector3 position{}, first_normal{}, normal{};
  double weight = 0, gap = 0, size = 0, sag = 0;
  std::map<Dofs, double> own, other; ///< times the shape functions of either side
  double meshed_gap = 0;
  bool has_flat_facets = false;
  double covered = 0, whole = 0;    ///< in the facets' planes
  std::set<std::size_t> neighbours; ///< on the facets that the other side meets

  double reach = 0;

  double cover() const { return covered / whole; }
  bool is_sliver() const { return reach < least_reach || cover() < least_cover; }

  void add(const Sums &more) {
    normal += more.normal;
    weight += more.weight;
    gap += more.gap;
    meshed_gap += more.meshed_gap;
    for (const auto &[dofs, integral] : more.own)
      own[dofs] += integral;
    for (const auto &[dofs, integral] : more.other)
      other[dofs] += integral;
  }
};

/// A skew quadrilateral's functions are no polynomials in the plane. Below each distortion, this
/// many further Gauss points along an axis integrate them to round-off.
struct Surplus {
  double distortion;
  int points;
};
constexpr std::array<Surplus, 3> surpluses{{{1e-9, 0}, {0.2, 3}, {0.6, 6}}};
constexpr int greatest_surplus = 12;

int points_needed(const Overlap &overlap, double distortion) {
  const Basis &own = *overlap.first->face->basis, &other = *overlap.second->face->basis;
  const int exact = std::max(own.degree, other.degree) + 2;
  for (const Surplus &surplus : surpluses)
    if (distortion < surplus.distortion)
      return exact + surplus.points;
  return exact + greatest_surplus;
}

/// Appends one side's terms, scaled to add up to `sign`.
void append_side(const std::map<Dofs, double> &integrals, double sign, IntegrationPoint &point) {
  double total = 0;
  for (const auto &[dofs, integral] : integrals)
    total += integral;
  for (const auto &[dofs, integral] : integrals)
    point.row.push_back({dofs, sign * integral / total});
}

/// The place on a curved face that lies over a position, from the one that its flat facet gives.
/// Without this the two sides are a little apart, and a tie resists turning them together.
Vector3 facing(const Face &face, Vector3 reference, const Vector3 &position, const Matrix3 &frame) {
  constexpr int passes = 3;
  constexpr double longest_move = 0.25; // in the reference shape; further, the face is folded
  for (int pass = 0; pass < passes; ++pass) {
    const Basis::Sample at = face.sample(reference);
    const Vector3 way = position - at.position;
    const double area = dot(cross(at.tangents[0], at.tangents[1]), frame[2]);
    const Vector3 move = {dot(cross(way, at.tangents[1]), frame[2]) / area,
                          dot(cross(at.tangents[0], way), frame[2]) / area, 0};
    if (!(norm(move) < longest_move))
      break;
    reference += move;
  }
  return reference;
}

struct PlanePoint {
  Point2 where;
  double weight;
};

class Integrator {
public:
  Integrator(int dimension, const InterfaceSettings &settings, bool lumped)
      : dimension(dimension), settings(settings), lumped(lumped) {}

  void add(const Overlap &overlap);
  std::vector<IntegrationPoint> points() const;

private:
  std::size_t point_of(const Facet &facet, std::size_t corner);
  std::vector<PlanePoint> samples(const std::vector<Point2> &outline, int count);

  std::vector<std::size_t> pools() const;

  int dimension;
  const InterfaceSettings &settings;
  bool lumped;
  std::vector<Sums> sums;
  std::multimap<std::uint64_t, std::size_t> by_node; // a node on an edge has a point for each side
  std::map<int, std::vector<QuadraturePoint>> rules;
  const Facet *last_facet = nullptr;
};

std::size_t Integrator::point_of(const Facet &facet, std::size_t corner) {
  const Face::Node &node = facet.corner(corner);
  for (auto [at, end] = by_node.equal_range(node.dofs[0]); at != end; ++at)
    if (dot(sums[at->second].first_normal, facet.normal) > smooth_cosine)
      return at->second;
  by_node.emplace(node.dofs[0], sums.size());
  sums.push_back({node.position, facet.normal});
  return sums.size() - 1;
}

/// Gauss points on a segment, or on the fan of triangles that fills a convex outline.
std::vector<PlanePoint> Integrator::samples(const std::vector<Point2> &outline, int count) {
  auto &rule = rules[count];
  if (rule.empty())
    rule = gauss_rule(dimension - 1, Family::simplex, count);
  std::vector<PlanePoint> found;
  for (std::size_t k = dimension - 1; k < outline.size(); ++k) {
    const Point2 &a = outline[0], &b = outline[k], &c = outline[k - 1];
    const double jacobian = dimension == 2 ? measure({a, b}) : 2 * measure({a, b, c});
    for (const auto &[at, weight] : rule)
      found.push_back({{a[0] + at[0] * (b[0] - a[0]) + at[1] * (c[0] - a[0]),
                        a[1] + at[0] * (b[1] - a[1]) + at[1] * (c[1] - a[1])},
                       weight * jacobian});
  }
  return found;
}

void Integrator::add(const Overlap &overlap) {
  const Facet &facet = *overlap.first;
  const Face &own = *facet.face, &other = *overlap.second->face;
  const Matrix3 frame = frame_of(facet.normal, dimension);
  const FacetImage own_image(facet, facet.centre, frame);
  const FacetImage other_image(*overlap.second, facet.centre, frame);
  const std::size_t corners = facet.corners.size(), n = own.nodes.size();
  const std::size_t terms = n + other.nodes.size();
  std::array<std::size_t, 4> targets{};
  for (std::size_t k = 0; k < corners; ++k)
    targets[k] = point_of(facet, k);
  for (std::size_t k = 0; k < corners && &facet != last_facet; ++k) {
    sums[targets[k]].whole += measure(own_image.outline) / double(corners);
    sums[targets[k]].neighbours.insert(targets.begin(), targets.begin() + corners);
  }
  last_facet = &facet;
  for (const Point2 &vertex : overlap.outline) {
    const FacetImage::Place place = own_image.locate(vertex);
    for (std::size_t k = 0; k < corners; ++k)
      sums[targets[k]].reach = std::fmax(sums[targets[k]].reach, place.hats[k]);
  }

  std::vector<double> values(terms), integrals(corners * terms);
  const bool is_curved =
      settings.pair_curved_faces && dimension == 3 && !(own.is_straight && other.is_straight);
  const double distortion = std::max(own_image.distortion(), other_image.distortion());
  for (const auto &[where, weight] : samples(overlap.outline, points_needed(overlap, distortion))) {
    const FacetImage::Place here = own_image.locate(where);
    const Basis::Sample at = own.sample(here.reference);
    FacetImage::Place there = other_image.locate(where);
    if (is_curved)
      there.reference = facing(other, there.reference, at.position, frame);
    const Vector3 normal = normalised(own.normal(at));
    const Contribution sample =
        contribution(at.position, other.sample(there.reference).position, normal,
                     weight * here.stretch * at.measure(dimension - 1), settings,
                     own.bulge(here.reference) + other.bulge(there.reference));
    own.basis->evaluate(here.reference, std::span(values).first(n));
    other.basis->evaluate(there.reference, std::span(values).subspan(n));
    for (std::size_t k = 0; k < corners; ++k) {
      const double share = here.hats[k] * sample.weight;
      Sums &point = sums[targets[k]];
      point.weight += share;
      point.gap += share * sample.gap;
      point.meshed_gap += share * sample.meshed_gap;
      point.covered += here.hats[k] * weight;
      point.normal += share * normal;
      for (std::size_t a = 0; a < terms; ++a)
        integrals[k * terms + a] += share * values[a];
    }
  }
  for (std::size_t k = 0; k < corners; ++k) {
    Sums &point = sums[targets[k]];
    point.size = std::max(point.size, std::min(own.size, other.size));
    for (const Face *face : {&own, &other})
      if (face->sag > point.sag) {
        point.sag = face->sag;
        point.has_flat_facets = face->is_straight;
      }
    if (!lumped) {
      for (std::size_t a = 0; a < n; ++a)
        point.own[own.nodes[a].dofs] += integrals[k * terms + a];
      for (std::size_t a = n; a < terms; ++a)
        point.other[other.nodes[a - n].dofs] += integrals[k * terms + a];
    } else if (const Face::Node *facing = twin(other, point.position)) {
      point.own = {{facet.corner(k).dofs, point.weight}};
      point.other = {{facing->dofs, point.weight}};
    }
  }
}

/// For each hat, the one that it is pooled with: itself, or the end of a chain of neighbours that
/// are ever better covered.
std::vector<std::size_t> Integrator::pools() const {
  const auto is_less_covered = [&](std::size_t a, std::size_t b) {
    return sums[a].cover() < sums[b].cover();
  };
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    std::size_t pool = k;
    while (settings.pool_slivers && !lumped && sums[pool].is_sliver()) {
      const std::set<std::size_t> &near = sums[pool].neighbours;
      const std::size_t best = *std::max_element(near.begin(), near.end(), is_less_covered);
      if (!is_less_covered(pool, best))
        break;
      pool = best;
    }
    found.push_back(pool);
  }
  return found;
}

std::vector<IntegrationPoint> Integrator::points() const {
  const std::vector<std::size_t> pool_of = pools();
  std::map<std::size_t, Sums> pooled;
  for (std::size_t k = 0; k < sums.size(); ++k)
    if (pool_of[k] != k)
      pooled.try_emplace(pool_of[k], sums[pool_of[k]]).first->second.add(sums[k]);

  std::vector<IntegrationPoint> found;
  double mean = 0;
  for (const Sums &sum : sums)
    mean += sum.weight / double(sums.size());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const Sums &sum = sums[k];
    const Sums &pool = pooled.contains(pool_of[k]) ? pooled.at(pool_of[k]) : sum;
    if (sum.weight < least_weight * mean || sum.own.empty())
      continue;
    IntegrationPoint point{
        sum.position,           sum.weight, frame_of(normalised(pool.normal), dimension),
        pool.gap / pool.weight, sum.size,   lumped ? 0 : sum.sag};
    if (lumped) // the row is the node's own jump, so the gap is the node's own too
      point.initial_gap = contribution(sum.position, sum.position, point.frame[2], 0, settings).gap;
    point.meshed_gap = pool.meshed_gap / pool.weight;
    point.has_flat_facets = sum.has_flat_facets;
    append_side(pool.own, 1, point);
    point.own_terms = point.row.size();
    append_side(pool.other, -1, point);
    found.push_back(std::move(point));
  }
  return found;
}

} // namespace

std::vector<IntegrationPoint> mortar_points(const std::vector<Overlap> &overlaps, int dimension,
                                            const InterfaceSettings &settings, bool lumped) {
  Integrator integrator(dimension, settings, lumped);
  for (const Overlap &overlap : overlaps)
    integrator.add(overlap);
  return integrator.points();
}

} // namespace asperity::detail
