#pragma once

#include "physics/fluid/flow_mesh.h"

namespace asperity::driver {

/// What a cell lets through, along the x and y axes of its surface.
struct Passage {
  std::array<double, 2> viscous = {1, 1}; ///< the transmissivity
  std::array<double, 2> slip{};           ///< the same for the square of the gap
  std::array<bool, 2> is_sealed{};        ///< then the others only stand in for 0
};

/// A steady flow. For a gas, each flow is a volume per time times its pressure.
struct Seepage {
  std::vector<double> pressures; ///< at the nodes
  std::vector<double> inflows;   ///< at each opening, into the gap
  std::vector<double> spliced;   ///< at each splice, from its node to its edge
  std::vector<double> fluxes;    ///< in each cell, the size of the flow per width

  /// In each cell, the square of the cosine between the surface's x axis and the fall of pressure.
  std::vector<double> alignments;

  /// Flow times fall of pressure.
  struct Loss {
    double all = 0, in_sealed = 0, by_slip = 0;
  };
  std::vector<Loss> losses; ///< in each cell
};

/// `given` has the pressure at each opening. `guess` changes only the cost, and may be empty.
/// Throws ConvergenceError.
Seepage solve_seepage(const FlowMesh &mesh, const FluidInput &fluid,
                      const std::vector<Passage> &passages, const std::vector<double> &given,
                      const std::vector<double> &guess = {});

} // namespace asperity::driver
