#pragma once

#include "plugin/element/facet.h"

namespace asperity::detail {

/// Where a facet of the second side covers one of the first, in the first's tangent plane.
struct Overlap {
  const Facet *first = nullptr, *second = nullptr;
  std::vector<Point2> outline;
};

/// Pairs each facet with the nearest layer of those that face it, at any distance.
std::vector<Overlap> pair_facets(const std::vector<Facet> &first, const std::vector<Facet> &second,
                                 int dimension);

struct PointSet {
  std::vector<IntegrationPoint> points;
  bool matching = false;
  bool second_carries = false;
};

/// Throws InputError if the two sides do not face each other.
PointSet make_points(std::vector<Face> first, std::vector<Face> second, int dimension,
                     const InterfaceSettings &settings);

struct FacePair {
  const Face *own = nullptr, *other = nullptr;
};

/// Gauss points on pairs of faces that match node for node.
std::vector<IntegrationPoint> gauss_points(const std::vector<FacePair> &pairs, int dimension,
                                           const InterfaceSettings &settings);

/// A point for each node of the first side. With `lumped` its row is that node and its twin alone.
std::vector<IntegrationPoint> mortar_points(const std::vector<Overlap> &overlaps, int dimension,
                                            const InterfaceSettings &settings, bool lumped);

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
