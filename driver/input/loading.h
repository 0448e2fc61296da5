#pragma once

#include "input/declared.h"
#include "input/origin.h"

#include <optional>
#include <vector>

namespace asperity::driver {

/// A step is halved at most so often.
inline constexpr int finest_halving = 30;

/// The end of a load step, or of a part of one.
struct Instant {
  double time = 0;  ///< of the whole run; with stages, the number of cycles done
  double since = 0; ///< the time of the last converged state
  std::size_t stage = 0;
  int cycle = 1;
  double t = 0;     ///< what expressions see
  double share = 0; ///< of the stage that is done
  /// Below 1 while the first step of a cycle is cut back. A load that starts with a jump then has
  /// only this share of it, or cutting back would not help.
  double ramp = 1;
  /// Before the first step, while bolts are tightened and no load acts: the share of their preload.
  std::optional<double> tightening;
  bool ends_a_step = true;
  bool is_sudden = false;  ///< loads have their values at once, and only supports are ramped
  double clock = 0;        ///< the Durations that have passed
  double seconds = 0;      ///< the part of that since the last converged state
  double seconds_left = 0; ///< to the end of the step
};

struct Stage {
  Heading heading;
  int steps = 0; ///< in each cycle
  int cycles = 1;
  int steps_before = 0, cycles_before = 0;
  bool solves_mechanics = true, solves_conduction = true;
  bool starts_large_deflection = false;
  std::size_t modes = 0; ///< that are found at its end
  double duration = 0;   ///< of one cycle; 0 in a steady stage
  double clock_before = 0;
  bool has_inertia = false;
  Origin inertia_origin = {};

  bool conducts_in_time() const { return duration > 0 && solves_conduction; }

  int last_step() const { return steps_before + steps * cycles; }
};

/// The steps of a run. Without stages in the file, it has one without a name.
struct Loading {
  int steps = 0;
  double end_time = 0;
  std::vector<Stage> stages;

  bool has_stages() const { return !stages[0].heading.name.empty(); }

  std::vector<std::string> stage_names() const;

  // In any stage.
  bool solves_mechanics() const;
  bool solves_conduction() const;
  bool has_durations() const;
  bool has_inertia() const;
  bool conducts_in_time() const;

  /// Steps count from 1, through all stages.
  Instant end_of(int step) const;
  double time_of(int step) const { return step == 0 ? 0 : end_of(step).time; }

  /// An instant before the first step, at which bolts have this share of their preload.
  Instant while_tightening(double share) const;

  /// An instant within a step.
  Instant within(int step, double since, double time) const;
};

Schema loading_schema();
/// Without the subsections that a stage may hold.
Schema stage_schema();
Loading read_loading(const Section &root);

} // namespace asperity::driver
