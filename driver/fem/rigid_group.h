#pragma once

#include "fem/held_block.h"
#include "fem/region.h"
#include "input/settings.h"

namespace asperity::driver {

struct Field;

/// A translation along an axis, or a rotation about one.
struct RigidMotion {
  bool is_translation;
  std::size_t axis;

  /// How far it moves a place at `arm` from the centre of rotation.
  Vector3 at(const Vector3 &arm) const {
    Vector3 unit{};
    unit.at(axis) = 1;
    return is_translation ? unit : cross(unit, arm);
  }
};

/// Those that strain no body of a model.
std::vector<RigidMotion> rigid_motions_in(const Space &space);

/// A group of nodes that moves as one piece. Its coordinates are the amounts of its motions,
/// combined so that their nodal displacements are orthonormal. In a scalar field it has one level.
class RigidGroup {
public:
  using Coordinates = HeldBlock::Coordinates;

  /// The region must outlive this object. Throws InputError, on behalf of `origin`, if its nodes
  /// do not show every motion. Collective.
  RigidGroup(const Field &field, const Space &space, const Region &region, std::string name,
             Origin origin);

  /// From the coordinates to the displacement of a place along a direction.
  Coordinates moving(const Vector3 &position, const Vector3 &direction) const;
  /// To the rotation about a unit vector times `radius`, which makes it a length too.
  Coordinates turning(const Vector3 &axis) const;

  const Region *region;
  std::string name;
  Origin origin;
  double radius = 0;
  std::vector<std::size_t> slots; ///< the unknowns that stand for its coordinates

  /// Places that span a plane of symmetry, in which the group must stay as a whole.
  struct HeldPlace {
    std::size_t prescription; ///< that holds the plane
    Vector3 position, direction;
  };
  std::vector<HeldPlace> held_by_symmetry;

private:
  Coordinates combined(const Coordinates &of_motions) const;

  std::vector<RigidMotion> motions; // about the centroid, with lengths in radii
  std::vector<Gram::Axis> axes;
};

} // namespace asperity::driver
