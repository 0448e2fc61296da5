#pragma once

#include "plugin/laws/springs.h"

#include <asperity/plugin/law.h>

#include <atomic>
#include <map>
#include <mutex>

namespace asperity::laws {

/// The elastic curve of a surface that has been flattened by loading it to some closure.
class UnloadingCurve {
public:
  static constexpr std::size_t knots = 61;
  /// At each knot, from no pressure to the peak.
  using Values = std::array<double, knots>;

  /// The pressure at a knot, over that at the peak.
  static double share_at(std::size_t knot);

  /// The state at which closure + compliance * pressure equals the value. Past the peak the curve
  /// goes on straight.
  bem::CurvePoint at(double value, double compliance) const;
  double closure_at(double pressure) const;

  /// One for each interval between knots, by rising start.
  std::vector<Spring> springs() const;

  bem::CurvePoint peak;
  bool is_flattened = false; ///< otherwise it only approximates the curve of first loading
  Values closures{}, stiffnesses{}, areas{}, mean_gaps{};

private:
  double slope_after(std::size_t knot) const;
};

/// A yielding surface's curves of unloading, interpolated between a few that are solved when first
/// needed. All members may be called from several threads at once.
class UnloadingTable {
public:
  /// `loading` is the pool's curve of first loading. See MicroSettings for one that is not sparse.
  UnloadingTable(const bem::Pool &exact, bem::Table loading, bool is_sparse);

  /// After loading to a closure above 0.
  UnloadingCurve from(double greatest_closure) const;

  /// On first loading.
  double closure_under(double pressure) const;

  std::size_t solves() const { return solved; }

  /// Like those of bem::Table.
  std::optional<std::string> load(const std::filesystem::path &folder) const;
  void store(const std::filesystem::path &folder) const;

  /// Whether the folder has the pool's curves from a table that was not sparse.
  static bool has_dense_curves(const std::filesystem::path &folder, const bem::Pool &pool);

  const bem::Table loading;

private:
  /// A curve over its peak's values, and with lengths over pressure / modulus there.
  struct Shape {
    UnloadingCurve::Values recovery, stiffness, area, opening;
    double is_flattened; ///< 0 or 1
  };

  double place_of(double pressure) const; ///< on the ladder
  int stride_at(double place) const;
  const Shape &shape_of(int rung) const;
  bem::PooledSolution solve_peak(int rung) const;
  Shape solve(int rung) const;

  bool is_sparse;
  bem::Pool pool;
  bem::ContactSolver solver; ///< the first, for the settings and a typical grid
  /// The places from which single cells show, from which they no longer do, and from which they are
  /// a crowd.
  double first_telling, last_telling, first_crowded;
  mutable std::mutex mutex;
  mutable std::map<int, std::mutex> solving;
  mutable std::map<int, Shape> known; ///< solved or loaded
  mutable std::atomic<std::size_t> solved = 0, solved_when_stored = 0;
};

/// A history keeps the greatest closure after any sliders' states. Older ones lack it.
std::optional<double> greatest_closure_in(const PointHistory &history);
void keep_greatest_closure(PointHistory &history, double closure);

} // namespace asperity::laws
