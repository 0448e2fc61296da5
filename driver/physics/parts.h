#pragma once

#include "fem/region.h"
#include "physics/bolt.h"
#include "physics/elasticity.h"
#include "physics/joint.h"
#include "physics/thermal_strain.h"

namespace asperity::driver {

struct NodalMass;

/// The terms and regions that a case makes on its mesh, for analyses to be put together from. They
/// hide the dimension, and need the plain mesh no longer.
struct Parts {
  const Field &displacement;
  const Field &scalar;
  double size = 0;
  std::vector<Piece> pieces;
  std::vector<Symmetry> symmetries;
  std::vector<Region> regions;                ///< for each boundary
  std::map<std::size_t, Region> body_regions; ///< of the bodies that have a force
  std::shared_ptr<const NodalMass> mass;      ///< null where nothing needs it
  std::shared_ptr<Term> mass_matrix;          ///< likewise
  std::vector<Region> measured_regions;       ///< for each backbone
  std::vector<Joint> joints;
  std::vector<std::shared_ptr<BoltSection>> bolts;
  std::shared_ptr<Elasticity> elasticity;
  std::shared_ptr<ThermalStrain> thermal_strain; ///< null unless a body expands
  ByFlow<std::shared_ptr<Term>> conduction;      ///< null where nothing is conducted
  std::vector<Fact> overview;                    ///< the model in a few lines

  /// Those of the joints, and then the bolts.
  std::vector<std::shared_ptr<Connection>> connections() const;
};

/// The discretisation and the case must outlive the parts. Collective.
template <int dim>
Parts make_parts(const Discretisation<dim> &discretisation, const PreparedMesh &whole,
                 const Case &input, MemoryBudget &memory, Log &log);

/// A value of each body, in the case's order.
std::vector<double> conductivities_of(const std::vector<Body> &bodies, Flow flow);

} // namespace asperity::driver
