#pragma once

#include "fem/region.h"
#include "physics/bolt.h"
#include "physics/conduction.h"
#include "physics/joint.h"
#include "physics/solid.h"

namespace asperity::driver {

class HeatCapacity;
struct NodalMass;
class PointMasses;
class WetJoints;

/// The terms and regions that a case makes on its mesh, for analyses to be put together from. They
/// hide the dimension, and need the plain mesh no longer.
struct Parts {
  std::shared_ptr<const void> discretisation; ///< which the others refer to
  const Field &displacement;
  const Field &scalar;
  double size = 0;
  std::vector<Piece> pieces;
  std::vector<Symmetry> symmetries;
  std::vector<Region> regions;                ///< for each boundary
  std::map<std::size_t, Region> body_regions; ///< of the bodies that have a force or a heat source
  std::shared_ptr<const NodalMass> mass;      ///< null where nothing needs it
  std::shared_ptr<Term> mass_matrix;          ///< likewise
  std::shared_ptr<PointMasses> point_masses;  ///< likewise
  std::map<std::string, Region> measured_regions; ///< see VibrationInput::named_groups
  std::vector<Joint> joints;
  std::vector<std::shared_ptr<BoltSection>> bolts;
  std::shared_ptr<const LocalMesh> mesh;
  std::shared_ptr<Solid> solid;
  ByFlow<std::shared_ptr<BulkConduction>> conduction; ///< null where nothing is conducted
  std::shared_ptr<HeatCapacity> capacity;             ///< null unless heat is followed in time
  std::shared_ptr<WetJoints> wet_joints;              ///< null without a fluid
  std::vector<std::array<double, 2>> side_areas;      ///< of each joint
  double cell_length = 0; ///< a modulus times this is about the stiffness of a node

  /// Those of the joints, and then the bolts.
  std::vector<std::shared_ptr<Connection>> connections() const;
};

/// On this rank's share of the mesh. The case must outlive the parts. Collective.
Parts make_parts(const PreparedMesh &whole, const Case &input, const Ranks &ranks,
                 MemoryBudget &memory, Log &log);

} // namespace asperity::driver
