// A node's point has the weight of its hat function, and the hat-weighted means of the jump, the
// normal and the gap over the clipped faces. Across a gap the jump is u1 - u2 - turn x (x1 - x2),
// with the mean turn of the two faces, so that a rigid motion of both strains nothing.
#include "plugin/element/hats.h"

#include <algorithm>
#include <utility>

namespace asperity::detail {
namespace {

/// Rounded coordinates leave overlaps of up to this share of a facet, where two only touch.
constexpr double grazing_share = 1e-4;

/// Faces that are apart by less than this share of their size touch, and have no lever.
constexpr double least_lever = 1e-10;

/// The smooth normal is taken midway between the faces, but within this share of the face's size.
constexpr double furthest_normal = 0.1;

/// A skew quadrilateral's functions are no polynomials in the plane. Below each distortion, this
/// many further Gauss points along an axis integrate them to round-off.
struct Surplus {
  double distortion;
  int points;
};
constexpr std::array<Surplus, 3> surpluses{{{1e-9, 0}, {0.2, 3}, {0.6, 6}}};
constexpr int greatest_surplus = 12;

/// Nor is the gap between smoothed facets, which takes so many.
constexpr int surplus_if_smoothed = 2;

int points_needed(const Overlap &overlap, double distortion) {
  const Basis &own = *overlap.first->face->basis, &other = *overlap.second->face->basis;
  const int exact = std::max(own.degree, other.degree) + 2;
  const auto is_round = [](const Face &face) { return face.smooth && face.bend != Matrix3{}; };
  const bool is_smoothed = is_round(*overlap.first->face) || is_round(*overlap.second->face);
  for (const Surplus &surplus : surpluses)
    if (distortion < surplus.distortion)
      return exact + std::max(surplus.points, is_smoothed ? surplus_if_smoothed : 0);
  return exact + greatest_surplus;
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

/// The integrals over one overlap of each corner's hat, times the shape functions of both faces and
/// times the way from the other face to the own.
struct OverlapSums {
  std::vector<double> shapes; ///< [corner][node]
  std::array<Vector3, 4> levers{};
  std::array<double, 4> weights{};
};

class Integrator {
public:
  Integrator(const std::vector<Overlap> &overlaps, int dimension, const InterfaceSettings &settings,
             bool lumped);

  void add(const Overlap &overlap);

  std::vector<Hat> hats;

private:
  using Targets = std::array<std::size_t, 4>; ///< the hat of each corner of a facet

  bool are_one_side(std::uint64_t node, const Facet &a, const Facet &b) const;
  std::size_t hat_of(const Facet &facet, std::size_t corner);
  std::vector<PlanePoint> samples(const std::vector<Point2> &outline, int count);
  void add_cover(const Overlap &overlap, const FacetImage &image, const Targets &targets);
  OverlapSums integrate(const Overlap &overlap, const FacetImage &own_image, const Matrix3 &frame,
                        const Targets &targets);
  void add_lever(const Face &face, const Vector3 &lever,
                 std::map<HatSums::Dofs, HatSums::OfNode> &side);
  void add_gradients(const Face &face, double weight,
                     std::map<HatSums::Dofs, HatSums::OfNode> &side);

  int dimension;
  const InterfaceSettings &settings;
  bool lumped;
  std::map<const Facet *, double> covered_area;
  std::map<std::uint64_t, std::vector<const Facet *>> facets_at;
  std::multimap<std::uint64_t, std::size_t> by_node; // a node on an edge has a hat for each side
  std::map<int, std::vector<QuadraturePoint>> rules;
  std::map<const Face *, std::vector<Matrix3>> rotations;
  std::map<const Face *, std::vector<Vector3>> gradients;
  const Facet *last_facet = nullptr;
};

Integrator::Integrator(const std::vector<Overlap> &overlaps, int dimension,
                       const InterfaceSettings &settings, bool lumped)
    : dimension(dimension), settings(settings), lumped(lumped) {
  for (const Overlap &overlap : overlaps)
    covered_area[overlap.first] += measure(overlap.outline);
  for (const auto &[facet, area] : covered_area)
    for (std::size_t k = 0; k < facet->corners.size(); ++k)
      facets_at[facet->corner(k).dofs[0]].push_back(facet);
}

/// Whether a chain of facets around the node leads from one to the other without an edge.
bool Integrator::are_one_side(std::uint64_t node, const Facet &a, const Facet &b) const {
  const auto meet_smoothly = [](const Facet *x, const Facet *y) {
    return dot(x->normal, y->normal) > smooth_cosine;
  };
  if (meet_smoothly(&a, &b) || settings.former_points)
    return meet_smoothly(&a, &b);
  std::vector<const Facet *> reached = {&a};
  for (std::size_t next = 0; next < reached.size(); ++next)
    for (const Facet *other : facets_at.at(node))
      if (meet_smoothly(reached[next], other) && std::ranges::count(reached, other) == 0)
        reached.push_back(other);
  return std::ranges::count(reached, &b) > 0;
}

std::size_t Integrator::hat_of(const Facet &facet, std::size_t corner) {
  const Face::Node &node = facet.corner(corner);
  for (auto [at, end] = by_node.equal_range(node.dofs[0]); at != end; ++at)
    if (are_one_side(node.dofs[0], *hats[at->second].first_facet, facet))
      return at->second;
  by_node.emplace(node.dofs[0], hats.size());
  hats.push_back({node.in_mesh, &facet});
  return hats.size() - 1;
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

/// What tells whether a hat is a sliver. A facet's overlaps come one after another.
void Integrator::add_cover(const Overlap &overlap, const FacetImage &image,
                           const Targets &targets) {
  const Facet &facet = *overlap.first;
  const std::span<const std::size_t> own(targets.data(), facet.corners.size());
  const double area = measure(image.outline);
  const double least = settings.former_points ? 0 : grazing_share * area;
  if (std::exchange(last_facet, &facet) != &facet) {
    const bool is_met = covered_area.at(&facet) > least;
    for (const std::size_t k : own) {
      hats[k].whole += is_met ? area / double(own.size()) : 0;
      for (const std::size_t other : own)
        (is_met ? hats[k].neighbours : hats[k].grazing)[other] += area;
    }
  }
  if (measure(overlap.outline) < least)
    return;
  for (const Point2 &vertex : overlap.outline) {
    const FacetImage::Place place = image.locate(vertex);
    for (std::size_t k = 0; k < own.size(); ++k)
      hats[own[k]].reach = std::fmax(hats[own[k]].reach, place.hats[k]);
  }
}

/// Adds all that belongs to no node straight to the hats.
OverlapSums Integrator::integrate(const Overlap &overlap, const FacetImage &own_image,
                                  const Matrix3 &frame, const Targets &targets) {
  const Facet &facet = *overlap.first;
  const Face &own = *facet.face;
  const Face &other = *overlap.second->face;
  const FacetImage other_image(*overlap.second, facet.centre, frame);
  const std::size_t terms = own.nodes.size() + other.nodes.size();
  std::vector<double> values(terms);
  OverlapSums found{std::vector<double>(facet.corners.size() * terms)};
  const bool is_curved =
      settings.pair_curved_faces && dimension == 3 && !(own.is_straight && other.is_straight);
  const double distortion = std::max(own_image.distortion(), other_image.distortion());
  for (const auto &[where, weight] : samples(overlap.outline, points_needed(overlap, distortion))) {
    const FacetImage::Place here = own_image.locate(where);
    const Basis::Sample at = own.sample(here.reference);
    FacetImage::Place there = other_image.locate(where);
    if (is_curved)
      there.reference = facing(other, there.reference, at.position, frame);
    const Vector3 opposite = other.sample(there.reference).position;
    const Vector3 normal = normalised(own.normal(at));
    const Vector3 lever = at.position - opposite;
    const double way = std::min(0.5, furthest_normal * own.size / norm(lever));
    const Vector3 smooth_normal = own.smooth_normal(at.position - way * lever, normal);
    const Basis::Sample in_mesh = own.has_moved() ? own.sample_in_mesh(here.reference) : at;
    const std::optional<Vector3> place_of_gap =
        other.has_the_gap ? std::optional(other.sample_in_mesh(there.reference).position)
                          : std::nullopt;
    const Contribution sample =
        contribution(in_mesh.position, -1 * lever, own.smooth ? normalised(smooth_normal) : normal,
                     weight * here.stretch * in_mesh.measure(dimension - 1), settings,
                     own.bulge(here.reference) + other.bulge(there.reference), place_of_gap);
    own.basis->evaluate(here.reference, std::span(values).first(own.nodes.size()));
    other.basis->evaluate(there.reference, std::span(values).subspan(own.nodes.size()));

    for (std::size_t k = 0; k < facet.corners.size(); ++k) {
      const double share = here.hats[k] * sample.weight;
      Hat &hat = hats[targets[k]];
      hat.covered += here.hats[k] * weight;
      hat.sums.weight += share;
      hat.sums.gap += share * sample.gap;
      hat.sums.meshed_gap += share * sample.meshed_gap;
      hat.sums.place += share * (at.position - 0.5 * lever);
      hat.sums.rotation += share * own.rotation;
      hat.sums.place_in_mesh += share * (in_mesh.position - 0.5 * lever * own.rotation);
      hat.sums.normal += share * (lumped ? own.smooth_normal(hat.position, normal) : smooth_normal);
      found.weights[k] += share;
      found.levers[k] += share * lever;
      for (std::size_t a = 0; a < terms; ++a)
        found.shapes[k * terms + a] += share * values[a];
    }
  }
  return found;
}

/// One face's half of -turn x lever.
void Integrator::add_lever(const Face &face, const Vector3 &lever,
                           std::map<HatSums::Dofs, HatSums::OfNode> &side) {
  std::vector<Matrix3> &turns = rotations[&face];
  if (turns.empty())
    turns = face.rotation_by_node();
  for (std::size_t a = 0; a < face.nodes.size(); ++a)
    side[face.nodes[a].dofs].coupling += crossing(0.5 * lever) * turns[a];
}

void Integrator::add_gradients(const Face &face, double weight,
                               std::map<HatSums::Dofs, HatSums::OfNode> &side) {
  std::vector<Vector3> &of_nodes = gradients[&face];
  if (of_nodes.empty())
    of_nodes = face.gradient_by_node();
  for (std::size_t a = 0; a < face.nodes.size(); ++a) {
    HatSums::OfNode &sums = side[face.nodes[a].dofs];
    sums.gradient += weight * of_nodes[a];
    sums.position = face.nodes[a].in_mesh;
  }
}

/// Puts a hat's whole weight on one node of a side.
void lump_on(const Face::Node &node, double weight,
             std::map<HatSums::Dofs, HatSums::OfNode> &side) {
  for (auto &[dofs, sums] : side)
    sums.shape = 0;
  side[node.dofs].shape = weight;
}

void Integrator::add(const Overlap &overlap) {
  const Facet &facet = *overlap.first;
  const Face &own = *facet.face;
  const Face &other = *overlap.second->face;
  const Matrix3 frame = frame_of(facet.normal, dimension);
  const FacetImage image(facet, facet.centre, frame);
  Targets targets{};
  for (std::size_t k = 0; k < facet.corners.size(); ++k)
    targets[k] = hat_of(facet, k);
  add_cover(overlap, image, targets);
  const OverlapSums found = integrate(overlap, image, frame, targets);

  const double size = std::min(own.size, other.size);
  auto shape = found.shapes.begin();
  for (std::size_t k = 0; k < facet.corners.size(); ++k) {
    Hat &hat = hats[targets[k]];
    hat.size = std::max(hat.size, size);
    for (const Face *face : {&own, &other})
      if (face->sag > hat.sag) {
        hat.sag = face->sag;
        hat.has_flat_facets = face->is_straight;
      }
    if (settings.large_deflection) {
      add_gradients(own, found.weights[k], hat.sums.own);
      add_gradients(other, found.weights[k], hat.sums.other);
    }
    if (lumped) {
      if (const Face::Node *facing = twin(other, hat.position)) {
        lump_on(facet.corner(k), hat.sums.weight, hat.sums.own);
        lump_on(*facing, hat.sums.weight, hat.sums.other);
      }
      continue;
    }
    for (const Face::Node &node : own.nodes)
      hat.sums.own[node.dofs].shape += *shape++;
    for (const Face::Node &node : other.nodes)
      hat.sums.other[node.dofs].shape += *shape++;
    if (settings.former_points || norm(found.levers[k]) < least_lever * size * found.weights[k])
      continue;
    add_lever(own, found.levers[k], hat.sums.own);
    add_lever(other, found.levers[k], hat.sums.other);
  }
}

} // namespace

std::vector<PointOnFace> mortar_points(const std::vector<Overlap> &overlaps, int dimension,
                                       const InterfaceSettings &settings, bool lumped) {
  Integrator integrator(overlaps, dimension, settings, lumped);
  for (const Overlap &overlap : overlaps)
    integrator.add(overlap);
  return points_of(integrator.hats, dimension, settings, lumped);
}

} // namespace asperity::detail
