// Creeping flow through the gap of a contact. The flow per width is -T / (12 viscosity) times the
// gradient of the fluid's pressure, and between parallel plates T is the cube of their gap.
#pragma once

#include <asperity/bem/pool.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <optional>

namespace asperity::bem {

enum class Axis { x, y };

/// The gap on a grid, x fastest. A cell whose gap is 0 is closed.
struct Gap {
  Grid grid;
  std::vector<double> heights;
  /// If not, the fluid's pressure is fixed on two sides, and the other two are closed.
  bool is_periodic = false;
};

/// Missing points are interpolated.
Gap gap_of(const ContactSolver &solver, const Solution &solution);

struct FlowSettings {
  double tolerance = 1e-8; ///< of the imbalance
  /// Solves for the square of the gap in place of its cube, as a gas's slip at the walls needs.
  bool is_slip = false;
  bool keeps_fluxes = false;
};

struct Flow {
  double transmissivity = 0;
  /// How far the flows through the window's cross-sections differ, as a share of them.
  double imbalance = 0;
  int iterations = 0;
  /// If asked for: the size of each cell's flow per width, over the window's mean.
  std::vector<double> fluxes;

  /// No channel crosses the window, at its resolution.
  bool is_sealed() const { return transmissivity == 0; }
};

/// Throws InputError for a gap that is negative or not finite, and ConvergenceError rather than
/// miss the tolerance.
Flow solve_flow(const Gap &gap, Axis axis, const FlowSettings &settings = {});

/// The narrowest place on the widest channel across a window. It is the first to close.
struct Constriction {
  double x = 0, y = 0, gap = 0;
};

/// Nothing if the window is sealed.
std::optional<Constriction> narrowest_place(const Gap &gap, Axis axis);

/// A face's value, from those of its windows.
struct Estimate {
  double value = 0;
  ConfidenceInterval interval; ///< NaN with one window
};

/// Bruggeman's effective medium. It is 0 once half of the windows are sealed.
Estimate pool_transmissivities(std::span<const double> windows);

struct Transmissivity {
  Estimate x, y;
  /// Of the same windows, turned at random: for a face without a lay.
  Estimate isotropic;
};

/// Of all scans of a pool.
Transmissivity solve_flow(const Pool &pool, const PooledSolution &solution,
                          const FlowSettings &settings = {});

/// All that a fluid needs to know of a gap.
struct GapFlow {
  Transmissivity viscous;
  Transmissivity slip; ///< for the square of the gap; 0 unless it is asked for
};

/// As finely as a law needs it.
GapFlow solve_gap_flow(const Pool &pool, const PooledSolution &solution, bool has_slip);

/// That of the same gap with its heights multiplied by a factor.
GapFlow scaled(GapFlow flow, double factor);

/// The direction in which a surface's slopes are least.
struct Lay {
  double ratio = 1; ///< the rms slope across it, over that along it
  double angle = 0; ///< from x towards y, in degrees from -90 to 90
};

Lay lay_of(std::span<const Surface> scans);

/// From this ratio on, a face has a lay whose direction matters to a flow.
inline constexpr double marked_lay = 1.5;

/// Reasons to doubt that the flows along x and y describe these scans, one sentence each.
std::vector<std::string> flow_warnings(std::span<const Surface> scans);

/// A pool's transmissivity on first loading and after unloading, interpolated between solves. Those
/// are made when a query needs them, on a fixed ladder, so no result depends on the order of
/// queries. All members may be called from several threads at once.
class FlowTable {
public:
  FlowTable(const Pool &pool, bool has_slip);

  /// At a mean gap, which may be that of faces that do not touch. With a hardness, the surface
  /// stays as flat as it was at the least mean gap that it has had.
  GapFlow at(double mean_gap, double least_mean_gap = HUGE_VAL) const;

  /// The contact problems solved so far.
  std::size_t solves() const;

  /// Like those of Table.
  std::optional<std::string> load(const std::filesystem::path &folder) const;
  void store(const std::filesystem::path &folder) const;

private:
  struct Implementation;
  std::shared_ptr<Implementation> implementation;
};

} // namespace asperity::bem
