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

/// Since the stages with Inertia began. The first is the sum of the others.
struct MotionEnergies {
  double supplied = NAN; ///< by loads and supports, and any initial velocity
  double kinetic = NAN;
  double strain = NAN; ///< the inner forces' work, less friction's
  double friction = NAN;
  double numerical = NAN; ///< what the method in time has lost
};

/// A group's mean displacement at every step in time.
struct Trace {
  std::vector<double> clocks;
  std::vector<Vector3> displacements;
};

/// A free decay at one amplitude.
struct DecayPoint {
  double clock = 0, amplitude = 0, frequency = 0, damping_ratio = 0;
};

struct RingDownResults {
  std::string name, group;
  std::vector<double> clocks, displacements; ///< along its direction
  std::vector<DecayPoint> points;
};

/// The steady answer to one force at one frequency.
struct ResponsePoint {
  double force = 0, frequency = 0;
  double amplitude = 0, acceleration = 0;
  double phase = 0; ///< in degrees
};

/// A resonance under one force.
struct ResponsePeak {
  std::size_t mode = 0; ///< from 0
  ResponsePoint point;
  double damping_ratio = 0;
};

struct ResponseResults {
  std::string name, group;
  bool shakes_base = false;
  double material_damping = 0;
  std::vector<std::vector<ResponsePoint>> curves; ///< for each force
  std::vector<ResponsePeak> peaks;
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
  /// The products of some loads with its shape, which has a modal mass of 1.
  std::vector<double> participations;
  /// For each interface, the greatest share of its normal force that has slid as a whole.
  std::vector<double> sliding;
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
