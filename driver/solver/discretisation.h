#pragma once

#include "base/ranks.h"
#include "mesh/topology.h"
#include "solver/linear_system.h"

#include <asperity/plugin/interface.h>

namespace asperity::driver {

/// An InterfaceElement of either dimension, on the driver's own vectors.
class JointElement {
public:
  virtual ~JointElement() = default;
  virtual Interface &interface() = 0;
  virtual void add_couplings(Pattern &pattern) const = 0;
  /// Adds to the locally owned entries.
  virtual void add_forces(const Values &solution, Values &forces) = 0;
  virtual void add_tangent(const Values &solution, SparseMatrix &matrix) = 0;
  virtual void update(const Values &solution) = 0;
  virtual double step_length(const Values &increment) const = 0;
};

/// The mesh as a partitioned deal.II triangulation, with its unknowns and its mapping.
class Discretisation {
public:
  /// Afterwards the mesh must be renumbered by `numbers`. Node k then has the unknowns from
  /// dimension * k on.
  static std::unique_ptr<Discretisation> create(const Mesh &mesh, const Ranks &ranks);
  virtual ~Discretisation() = default;

  /// The sides refer to the renumbered mesh.
  virtual std::unique_ptr<JointElement> attach(const Sides &sides,
                                               const InterfaceSettings &settings) const = 0;

  std::vector<Node> numbers;
  NodeRange owned;
};

/// MPI, for as long as this lives. `threads` of 0 shares the cores among a machine's ranks.
std::shared_ptr<void> start_mpi(int &argc, char **&argv, int threads);

} // namespace asperity::driver
