#pragma once

#include "analysis/conductor.h"
#include "analysis/mechanics.h"
#include "analysis/results.h"

namespace asperity::driver {

using Conductors = ByFlow<std::unique_ptr<Conductor>>; ///< null where nothing is conducted

/// The load steps. Every member is collective.
class Statics {
public:
  /// Evaluates every load at every step, so that bad input shows before anything is solved. The
  /// parts and the case must outlive this object.
  Statics(const Parts &parts, const Case &input, Log &log);

  /// Goes on to the end of the step with this number, from 1, in smaller steps where it fails.
  /// Throws ConvergenceError once the cutbacks are used up.
  StepResult solve_step(int step, const Log &log);

  /// Only the first rank gets the whole of it.
  State state() const;

  /// Takes up a state from the end of this step.
  void restore(const State &state, int step);

  /// Works out again, for a restored state, all that a State does not hold.
  void refresh();

  std::size_t current_stage() const { return stage; }

  Mechanics mechanics;
  Conductors conductors;

private:
  std::map<std::string, Problem *> problems() const;
  void check_all_steps();
  void begin_stage(std::size_t next, const std::function<Problem::StageStart(Problem &)> &start_of);
  void set_time(const Instant &instant);
  void attempt(const Instant &instant, std::vector<double> &residuals);
  double end_of_attempt(double end, double length, double slack) const;
  std::string explain(int step, double failed_time, const std::string &reason);
  void tighten_bolts(std::vector<double> &residuals, const Log &log);
  void advance(int step, std::vector<double> &residuals, const Log &log);
  std::size_t count_micro_solves() const;

  const Parts &parts;
  const Case &input;
  const Loading &loading;
  std::size_t stage = 0;
  int steps_done = 0;
  bool is_fresh = true; // the problems know the reactions of their solutions
  double time = 0;
  std::size_t counted_solves = 0; // so the first step pays for a fit too
};

} // namespace asperity::driver
