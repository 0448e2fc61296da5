#pragma once

#include "half_space/half_space.h"
#include "solvers/problem.h"

namespace asperity::bem {

/// A surface as the solvers see it: depths below the peak, indexed for quick searches.
class Terrain {
public:
  static constexpr int segment = 8; ///< cells of a row that are screened together

  Terrain(const Surface &surface, const HalfSpace &half_space);

  /// Shared by all solvers of the same heights. The caller must keep both arguments alive.
  static std::shared_ptr<const Terrain> find(const Surface &surface, const HalfSpace &half_space);

  /// A depth above which most cells that will touch lie. Only the cost depends on it.
  double likely_depth(const Problem &problem, double punch_compliance) const;

  double mean_gap(const State &state, std::span<const HeightLoss> losses) const;

  double scale = 1;
  std::vector<double> depth; ///< infinite at missing points
  int segments_per_row;
  std::vector<double> segment_depth, row_depth; ///< the least in each
  std::size_t measured = 0;

private:
  double mean_depth = 0, typical_force = 0;
  std::vector<double> mean_influence; // of each cell's force on the measured cells
  std::vector<std::uint32_t> bearing; // cumulative counts over the square root of the depth
};

} // namespace asperity::bem
