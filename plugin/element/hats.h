#pragma once

#include "plugin/element/pairing.h"

#include <map>

namespace asperity::detail {

/// The integrals of a hat function over the paired faces, alone and times each quantity.
struct HatSums {
  using Dofs = std::array<std::uint64_t, 3>;
  struct OfNode {
    double shape = 0;   ///< its shape function
    Matrix3 coupling{}; ///< see IntegrationPoint
    Vector3 gradient{}; ///< see PointMotion
    Matrix3 mirrored{}; ///< likewise
    Vector3 position{}; ///< likewise, and not an integral
  };

  void add(const HatSums &more, double factor);

  /// Makes them those of the hat together with its mirror images, per image.
  void mirror(const Mirrors &mirrors);

  double weight = 0, gap = 0, meshed_gap = 0;
  Vector3 normal{}, place{};
  Matrix3 rotation{};      ///< of the carrying faces since they were meshed
  Vector3 place_in_mesh{}; ///< the place before that
  std::map<Dofs, OfNode> own, other;
};

/// The hat function of one node of the carrying side.
struct Hat {
  Vector3 position{}; ///< in the mesh
  const Facet *first_facet = nullptr;
  HatSums sums;
  double size = 0, sag = 0;
  bool has_flat_facets = false;

  double covered = 0, whole = 0; ///< in the planes of the facets that the other side meets
  double reach = 0;              ///< its greatest value where it is covered
  /// The hats on those facets, each with the area that it shares with this one. `grazing` has those
  /// on facets that the other side meets only by rounded coordinates.
  std::map<std::size_t, double> neighbours, grazing;

  double cover() const { return whole > 0 ? covered / whole : 0; }
};

/// Makes a point of each hat, from its own means or those of the neighbours that it is pooled with.
std::vector<PointOnFace> points_of(const std::vector<Hat> &hats, int dimension,
                                   const InterfaceSettings &settings, bool lumped);

} // namespace asperity::detail
