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

/// What a point needs beside its row in order to follow the faces. Each list has an entry for each
/// term of the row.
struct PointMotion {
  std::vector<Vector3> positions; ///< in the mesh
  /// The sum of x gradient' is the two faces' mean deformation since they were paired.
  std::vector<Vector3> gradients;
  std::vector<Matrix3> mirrored; ///< the part of the couplings that planes of symmetry give
};

struct PointSet {
  std::vector<IntegrationPoint> points;
  bool matching = false;
  bool second_carries = false;
  bool is_rounded = false;
  double nearest_unpaired = HUGE_VAL;
  std::vector<PointMotion> motions; ///< empty without large deflection
};

/// Throws InputError if the two sides do not face each other.
PointSet make_points(Sides sides, int dimension, const InterfaceSettings &settings);

/// The same for faces that have moved, with a displacement for each node of each face. It has no
/// points if they have parted.
PointSet make_moved_points(Sides sides, std::span<const Vector3> displacements, bool second_carries,
                           int dimension, const InterfaceSettings &settings);

struct FacePair {
  const Face *own = nullptr, *other = nullptr;
};

struct PointOnFace {
  IntegrationPoint point;
  const Face *face = nullptr; ///< one of the carrying side that it lies on
  PointMotion motion;
  /// If the faces have moved: their mean rotation here, and the point's place before that.
  Matrix3 rotation = unit_matrix;
  std::optional<Vector3> place_in_mesh;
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
/// `way` leads from the own face to the other, and `bulges` is how far the two smooth faces
/// together stand outside the meshed ones. The given gap is taken at `in_mesh`, unless it has a
/// place of its own.
Contribution contribution(const Vector3 &in_mesh, const Vector3 &way, const Vector3 &normal,
                          double weight, const InterfaceSettings &settings, double bulges = 0,
                          const std::optional<Vector3> &place_of_gap = {});

} // namespace asperity::detail
