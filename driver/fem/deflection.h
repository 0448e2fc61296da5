#pragma once

#include "base/geometry/rotation.h"
#include "fem/algebra.h"
#include "fem/region.h"

namespace asperity::driver {

struct Field;

/// The rigid motion that fits a group's displacement best.
struct Placement {
  Vector3 centroid{}; ///< in the mesh
  Vector3 shift{};    ///< of that
  Vector3 turn{};     ///< the axis times the angle, which counts whole turns too

  Matrix3 inertia_gain{}; ///< what the group's strain adds to Region's J, in its turned axes

  Matrix3 rotation() const { return rotation_by(turn); }
  Vector3 displacement(const Vector3 &position) const {
    return shift + displacement_by(turn) * (position - centroid);
  }
};

/// Where a large deflection has taken the model. Until it is large, all stays as it is meshed.
class Deflection {
public:
  /// Both must outlive this object.
  Deflection(const Field &field, const std::vector<Region> &regions);

  /// Starts a large deflection, from which the groups have turned by about so much; or not at all.
  void make_large(std::vector<Vector3> turns = {});
  bool is_large() const { return has_become_large; }

  /// Collective.
  void follow(const Vector &solution);
  /// Rises whenever the model moves.
  std::size_t revision() const { return moves; }
  /// That was last followed. It can be read on all of this rank's cells.
  const Vector &solution() const { return *ghosted; }

  /// Of a node of this rank's cells.
  Vector3 displacement(std::size_t node) const;
  /// Of one of the regions.
  const Placement &placement(const Region &region) const { return placements[&region - regions]; }

  /// Each group's turn is counted on from that of the last commit.
  void commit();
  const std::vector<Vector3> &committed_turns() const { return turns; }
  const Vector3 &committed_turn(const Region &region) const { return turns[&region - regions]; }

  /// While this is set, follow() does nothing.
  bool is_frozen = false;

private:
  const Field *field;
  const Region *regions;
  bool has_become_large = false;
  std::size_t moves = 0;
  std::shared_ptr<const Vector> ghosted;
  std::vector<Placement> placements;
  std::vector<Vector3> turns;
};

} // namespace asperity::driver
