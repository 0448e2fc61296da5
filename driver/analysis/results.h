#pragma once

#include "analysis/table.h"
#include "base/geometry/vector3.h"
#include "fem/matrix_entry.h"

namespace asperity::driver {

/// A backbone at one amplitude, without material damping.
struct BackbonePoint {
  double amplitude = 0, frequency = 0, damping_ratio = 0;
  double drift = 0; ///< how far its last two cycles differ, in tolerances
  /// The loop: the measured displacement, and the force that would do the drive's work there.
  std::vector<double> displacements, forces;
  /// In one cycle, for each interface: the total, and per area at each point.
  std::vector<double> dissipation;
  std::vector<std::vector<double>> dissipation_maps;
};

struct BackboneResults {
  std::string name, group;
  std::size_t mode = 0; ///< from 0
  double linear_frequency = 0, material_damping = 0;
  std::vector<BackbonePoint> points;
};

/// The lower triangles, by the places in `unknowns`.
struct ExportedMatrices {
  struct Unknown {
    Vector3 position;
    int component; ///< -1 if it is not along an axis
  };
  std::vector<Unknown> unknowns;
  std::vector<MatrixEntry> stiffness, mass;
};

} // namespace asperity::driver
