// A node's point has the weight of its hat function, and the hat-weighted means of the jump, the
// normal and the gap over the clipped faces.
#include "plugin/element/pairing.h"

#include <algorithm>
#include <map>

namespace asperity::detail {
namespace {

using Dofs = std::array<std::uint64_t, 3>;

/// A point below this share of the mean weight stands for no area, only for round-off.
constexpr double least_weight = 1e-13;

/// The integrals of one node's hat function, alone and times each quantity.
struct Sums {
  Vector3 position{}, first_normal{}, normal{};
  double weight = 0, gap = 0, size = 0, sag = 0;
  std::map<Dofs, double> own, other; ///< times the shape functions of either side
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

  int dimension;
  const InterfaceSettings &settings;
  bool lumped;
  std::vector<Sums> sums;
  std::multimap<std::uint64_t, std::size_t> by_node; // a node on an edge has a point for each side
  std::map<int, std::vector<QuadraturePoint>> rules;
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

  std::vector<double> values(terms), integrals(corners * terms);
  const double distortion = std::max(own_image.distortion(), other_image.distortion());
  for (const auto &[where, weight] : samples(overlap.outline, points_needed(overlap, distortion))) {
    const FacetImage::Place here = own_image.locate(where), there = other_image.locate(where);
    const Basis::Sample at = own.sample(here.reference);
    const Vector3 normal = normalised(own.normal(at));
    const Contribution sample =
        contribution(at.position, other.sample(there.reference).position, normal,
                     weight * here.stretch * at.measure(dimension - 1), settings);
    own.basis->evaluate(here.reference, std::span(values).first(n));
    other.basis->evaluate(there.reference, std::span(values).subspan(n));
    for (std::size_t k = 0; k < corners; ++k) {
      const double share = here.hats[k] * sample.weight;
      Sums &point = sums[targets[k]];
      point.weight += share;
      point.gap += share * sample.gap;
      point.normal += share * normal;
      for (std::size_t a = 0; a < terms; ++a)
        integrals[k * terms + a] += share * values[a];
    }
  }
  for (std::size_t k = 0; k < corners; ++k) {
    Sums &point = sums[targets[k]];
    point.size = std::max(point.size, std::min(own.size, other.size));
    point.sag = std::max({point.sag, own.sag, other.sag});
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

std::vector<IntegrationPoint> Integrator::points() const {
  std::vector<IntegrationPoint> found;
  double mean = 0;
  for (const Sums &sum : sums)
    mean += sum.weight / double(sums.size());
  for (const Sums &sum : sums) {
    if (sum.weight < least_weight * mean || sum.own.empty())
      continue;
    IntegrationPoint point{
        sum.position,         sum.weight, frame_of(normalised(sum.normal), dimension),
        sum.gap / sum.weight, sum.size,   lumped ? 0 : sum.sag};
    if (lumped) // the row is the node's own jump, so the gap is the node's own too
      point.initial_gap = contribution(sum.position, sum.position, point.frame[2], 0, settings).gap;
    append_side(sum.own, 1, point);
    point.own_terms = point.row.size();
    append_side(sum.other, -1, point);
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
