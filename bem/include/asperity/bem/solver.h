#pragma once

#include <asperity/bem/surface.h>

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace asperity::bem {

/// How a force on one cell displaces the others, and with that what lies beyond the window's edges.
enum class Kernel {
  love,     ///< nothing does: the window is a flat punch
  arcsine,  ///< likewise, in the paper's approximation
  periodic, ///< the window repeats. The mean displacement is 0, so the approach is the closure
  mirrored, ///< likewise, but it is reflected at each edge, which leaves no cliff there
  /// periodic for a periodic surface, and else mirrored; love with the fixed-point correction
  automatic
};

inline bool is_punch(Kernel kernel) { return kernel == Kernel::love || kernel == Kernel::arcsine; }

/// Such as "mirrored edges".
std::string describe_edges(Kernel kernel);

enum class Correction { exact, fixed_point };
enum class Algorithm { automatic, nnls };

struct SolverSettings {
  double modulus = 1;                                        ///< the composite modulus
  double hardness = std::numeric_limits<double>::infinity(); ///< the cap on micro pressure
  Kernel kernel = Kernel::automatic;
  Correction correction = Correction::exact;
  Algorithm algorithm = Algorithm::automatic;
  double tolerance = 1e-8;                        ///< relative, on the cell forces
  double correction_tolerance = 1e-2;             ///< the fixed point's relative change of pressure
  std::size_t nnls_memory = std::size_t{1} << 30; ///< NNLS refuses to use more bytes
};

/// The height that one cell has lost to flattening or wear. Lists are sorted by cell.
struct HeightLoss {
  std::uint32_t cell = 0; ///< iy * nx + ix
  double loss = 0;
};

enum class Control { closure, approach, pressure };

struct Load {
  Control control = Control::closure;
  double value = 0;
  /// Closure control only: `value` is closure + series_compliance * pressure.
  double series_compliance = 0;
  /// Each cell also loses the height wear * (its pressure) during this load.
  double wear = 0;
  /// Earlier losses. Closure and approach still count from the unworn peak.
  std::span<const HeightLoss> losses = {};
  /// The fixed point's least and greatest number of passes.
  int minimum_passes = 0, maximum_passes = std::numeric_limits<int>::max();
};

/// A cell that carries load.
struct ContactCell {
  std::uint32_t cell = 0; ///< iy * nx + ix
  float rate = 0;         ///< the solver's hint for a warm start
  double pressure = 0;
};

struct Solution {
  double closure = 0, approach = 0, pressure = 0;
  double stiffness = 0; ///< elastic, of all touching cells; infinite at full contact
  double tangent = 0;   ///< d pressure / d closure; below `stiffness` if cells yield or wear
  double area_fraction = 0, mean_gap = 0, mean_micro_pressure = 0;
  std::vector<ContactCell> contact; ///< sorted by cell
  std::vector<HeightLoss> losses;   ///< those of the load, plus its own flattening and wear
  int iterations = 0;               ///< products with the compliance matrix, or NNLS pivots
  int passes = 0;                   ///< contact problems solved for the correction

  struct Hint;
  std::shared_ptr<const Hint> hint; ///< the solver's own notes for a warm start
};

/// Fields on the surface's grid. The gap is NaN at missing points.
struct Maps {
  std::vector<double> pressure, gap;
};

/// Frictionless contact between a rigid rough surface and an elastic half-space. All members may
/// be called from several threads at once, and copies share their set-up.
class ContactSolver {
public:
  ContactSolver(const Surface &surface, const SolverSettings &settings);

  /// `start`, any earlier solution on this grid, changes the cost and not the result. Throws
  /// InputError for a load that has no solution, and ConvergenceError rather than miss the
  /// tolerance.
  Solution solve(const Load &given, const Solution *start = nullptr) const;

  /// The slope between `solution`, which solves the closure-controlled `load`, and a second solve
  /// at (1 + perturbation) times its closure; or at less, where the limit is near.
  double difference_stiffness(const Load &load, const Solution &solution,
                              double perturbation = 0.01) const;

  Maps maps(const Solution &solution) const;

  /// Reasons to doubt that the solution stands for the real surface, one sentence each.
  std::vector<std::string> warnings(const Solution &solution) const;

  /// c: a flat punch that covers the window sinks by c times its force. 0 if the window repeats.
  double punch_compliance() const;

  /// The closure at which every measured cell touches elastically.
  double full_closure() const;

  /// full_closure(), moved by any losses; or infinity where missing points or a hardness lift it.
  double closure_limit(std::span<const HeightLoss> losses = {}) const;

  /// The hardness times the measured share of the window. Every pressure must stay below it.
  double pressure_limit() const;

  const Surface &surface() const;
  /// With the kernel that Kernel::automatic has led to.
  const SolverSettings &settings() const;

private:
  struct Implementation;
  std::shared_ptr<const Implementation> implementation;
};

} // namespace asperity::bem
