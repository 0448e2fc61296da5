#pragma once

#include "base/geometry/mirrors.h"
#include "plugin/element/facet.h"

namespace asperity::detail {

/// Where a facet of the second side covers one of the first, in the first's tangent plane.
struct Overlap {
  const Facet *first = nullptr, *second = nullptr;
  std::vector<Point2> outline;
};

struct Pairing {
  std::vector<Overlap> overlaps;
  double nearest_unpaired = HUGE_VAL; ///< see Interface
};

/// Pairs each facet with the nearest layer of those that face it within the search distance.
Pairing pair_facets(const std::vector<Facet> &first, const std::vector<Facet> &second,
                    int dimension, const InterfaceSettings &settings);

struct PointSet {
  std::vector<IntegrationPoint> points;
  bool matching = false;
  bool second_carries = false;
  bool is_rounded = false;
  double nearest_unpaired = HUGE_VAL;
};

/// Throws InputError if the two sides do not face each other.
PointSet make_points(std::vector<Face> first, std::vector<Face> second, int dimension,
                     const InterfaceSettings &settings);

struct FacePair {
  const Face *own = nullptr, *other = nullptr;
};

struct PointOnFace {
  IntegrationPoint point;
  const Face *face = nullptr; ///< one of the carrying side that it lies on
};

/// Gauss points on pairs of faces that match node for node.
std::vector<PointOnFace> gauss_points(const std::vector<FacePair> &pairs, int dimension,
                                      const InterfaceSettings &settings);

/// A point for each node of the first side. With `lumped` its row is that node and its twin alone.
std::vector<PointOnFace> mortar_points(const std::vector<Overlap> &overlaps, int dimension,
                                       const InterfaceSettings &settings, bool lumped);

/// The planes of symmetry that a node of a face lies on.
Mirrors mirrors_at(const Vector3 &position, double face_size, const InterfaceSettings &settings);

/// The node of a matching face that lies at a position, if any does.
const Face::Node *twin(const Face &face, const Vector3 &position);

/// What a sample of the joint adds to its point's weight and gap.
struct Contribution {
  double weight = 0, gap = 0, meshed_gap = 0;
};
/// `bulges` is how far the two smooth faces together stand outside the meshed ones.
Contribution contribution(const Vector3 &own, const Vector3 &other, const Vector3 &normal,
                          double weight, const InterfaceSettings &settings, double bulges = 0);

} // namespace asperity::detail
