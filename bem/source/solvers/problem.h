#pragma once

#include <asperity/bem/solver.h>

#include <cmath>
#include <numeric>

// Inside the solvers a length is a multiple of Terrain::scale, and a force is the displacement
// that it gives its own cell. So H has a unit diagonal, and no tolerance meets a unit.

namespace asperity::bem {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Find 0 <= f <= cap and the approach such that the gap depth + (H + diagonal) f - approach is
/// zero between the bounds, and pushes outwards at them. The load is
/// approach + slope * sum(f) = target; an infinite slope stands for sum(f) = target.
struct Problem {
  double target = 0, slope = 0;
  double diagonal = 0, cap = infinity;
  std::span<const HeightLoss> losses; ///< in the user's unit
  double tolerance = 0;

  bool elastic() const { return diagonal == 0 && cap == infinity; }
  bool force_controlled() const { return std::isinf(slope); }
  double defect(double approach, double force) const {
    return force_controlled() ? target - force : target - approach - slope * force;
  }
  /// How fast the defect falls with the approach, if the force grows at `force_rate`.
  double load_rate(double force_rate) const {
    return force_controlled() ? force_rate : 1 + slope * force_rate;
  }
};

/// The range of approaches in which a root lies.
struct RootRange {
  double below, above;

  double width() const { return above - below; }
  /// The guess if it lies inside, and else the middle.
  double confine(double guess) const {
    return guess > below && guess < above ? guess : (below + above) / 2;
  }
};

/// The loaded cells, sorted, and their values.
struct State {
  std::vector<std::uint32_t> cells;
  std::vector<double> forces, gaps;
  std::vector<float> rates; ///< d force / d approach
  double approach = 0;
  double tangent = 0;   ///< the sum of the rates, in full precision
  double stiffness = 0; ///< the same with every loaded cell elastic
  int iterations = 0;

  double force() const { return std::accumulate(forces.begin(), forces.end(), 0.0); }
};

} // namespace asperity::bem
