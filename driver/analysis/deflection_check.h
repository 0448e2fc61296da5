#pragma once

#include "fem/problem.h"

namespace asperity::driver {

class AppliedLoads;
class InertiaRelief;
class Solid;

/// Estimates what a large deflection would change in a solution that leaves it out. Every member is
/// collective.
class DeflectionCheck {
public:
  /// Each is a share of the greatest of its kind.
  struct Effect {
    static constexpr double noticed = 0.01;
    double on_displacements = 0, on_reactions = 0;

    double greatest() const { return std::max(on_displacements, on_reactions); }
    bool counts() const { return greatest() > noticed; }
  };

  /// Other loads start to act from this solution.
  void restart(const Vector &solution);
  /// The next solution is to be measured, whatever it is.
  void forget() { measured_move = 0; }

  /// Whether the effect may have grown to what counts since it was last measured.
  bool is_due(const Vector &solution, const Instant &instant) const;

  /// Right after a solve. `relief` may be null.
  Effect measure(Problem &problem, const Solid &solid, const AppliedLoads &loads,
                 const InertiaRelief *relief, const std::vector<Region> &regions);

  /// A straight column shows no effect of a large deflection, even past its buckling load. This
  /// tells cheaply whether the stability of a solution is worth checking.
  bool may_buckle(Problem &problem, const Solid &solid, const AppliedLoads &loads,
                  const InertiaRelief *relief, const std::vector<Region> &regions);

private:
  double move_to(const Vector &solution) const;

  Vector start;
  double measured_move = 0; // from there
  double measured_effect = 0;
  std::optional<Vector> probed; // the solution that last had its softening measured
  double softening = 0;
};

} // namespace asperity::driver
