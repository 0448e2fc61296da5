// What the analyses return: plain data, which needs no deal.II.
#pragma once

#include "base/geometry/vector3.h"
#include "fem/matrix_entry.h"

#include <string>
#include <vector>

namespace asperity::driver {

/// How a load step was solved.
struct SolvedStep {
  int number = 0;
  double time = 0;
  std::vector<double> residuals; ///< of its Newton iterations
  int parts = 1;                 ///< into which it was cut
  std::size_t micro_solves = 0;
  double seconds = 0;
  bool is_at_rest = false; ///< it has moved nothing
};

/// The load path through the interfaces, as springs or resistors in series. NaN where there is
/// none.
struct JointSummary {
  double stiffness = NAN;
  double stiffness_share = NAN; ///< the interfaces', of the compliance
  bool is_clamped = false;      ///< the stiffness is that of the parts that the bolts clamp
  double resistance = NAN;      ///< thermal
  double resistance_share = NAN;
};

/// Of powers, or of energies.
struct HeatBalance {
  double made = 0; ///< by current, sources and friction
  double out = 0;  ///< through the boundaries
  double stored = 0;
};

/// A backbone at one amplitude, without material damping.
struct BackbonePoint {
  double amplitude = 0, frequency = 0, damping_ratio = 0;
  double drift = 0; ///< how far its last two cycles differ, in tolerances
  /// The loop: the measured displacement, and the force that would do the modal load's work there.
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
