#pragma once

#include "solver/conduction.h"
#include "solver/mechanics.h"

namespace asperity::driver {

/// The model's state, and the load steps that move it.
class Analysis {
public:
  explicit Analysis(const Model &model);

  /// Goes on to the given time, in smaller steps where a step fails. Appends each Newton
  /// iteration's residual. Throws ConvergenceError once the cutbacks are used up.
  void advance(double end, std::vector<double> &residuals, const Log &log);

  /// Works out again, from a restored state, all that a checkpoint does not hold.
  void refresh();

  /// The nodal temperatures; empty without heat.
  const Values &temperature() const;

  const Model &model;
  Mechanics mechanics;
  std::array<std::optional<Conductor>, 2> conductors; ///< by Flow
  double time = 0;

private:
  void attempt(double next, std::vector<double> &residuals);
  void couple(Conductor &thermal, double next, std::vector<double> &residuals);
};

/// The load path through the interfaces at the current state, as springs or resistors in series.
struct JointSummary {
  double stiffness = NAN,
         stiffness_share = NAN; ///< the share is the interfaces', of the compliance
  double resistance = NAN, resistance_share = NAN; ///< thermal
  bool clamped = false; ///< the stiffness is that of the parts that the bolts clamp
};

JointSummary summarise(Analysis &analysis);

} // namespace asperity::driver
