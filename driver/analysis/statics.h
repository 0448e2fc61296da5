#pragma once

#include "analysis/fluid.h"
#include "analysis/heat.h"
#include "analysis/mechanics.h"
#include "analysis/results.h"

namespace asperity::driver {

/// The load steps. Every member is collective.
class Statics {
public:
  /// Evaluates every load at every step, so that bad input shows before anything is solved. The
  /// parts, the case and the log must outlive this object.
  Statics(const Parts &parts, const Case &input, Log &log);

  /// Goes on to the end of the step with this number, from 1, in smaller steps where it fails.
  /// Throws ConvergenceError once the cutbacks are used up.
  SolvedStep solve_step(int step);

  /// Only the first rank gets the whole of it.
  State state() const;

  /// Takes up a state from the end of this step.
  void restore(const State &state, int step);

  /// Works out again, for a restored state, all that a State does not hold.
  void refresh();

  std::size_t current_stage() const { return stage; }

  Mechanics mechanics;
  std::unique_ptr<Fluid> fluid;
  Conductors conductors;

private:
  using Fields = std::vector<CoupledField *>;
  /// A load step, or the tightening of the bolts, along a parameter such as the time.
  struct Way {
    Fields fields;
    double start, end;
    std::vector<double> stops; ///< at which an attempt has to end
    std::function<Instant(double since, double now)> instant_at;
    std::function<std::string(double)> describe;
  };

  Fields solved_fields() const;
  void check_all_steps();
  void begin_stage(std::size_t next,
                   const std::function<Problem::StageStart(CoupledField &)> &start_of);
  void obey_large_deflection();
  static void attempt(const Fields &fields, const Instant &instant, std::vector<double> &residuals);
  static std::optional<int> halvings_in_time(const Way &way, double done, int cutbacks);
  static double next_part(const Way &way, double done, int halvings);
  static double end_of_attempt(const Way &way, double done, int cutbacks);
  static bool is_too_far_for_event(const Way &way, double done, double end);
  void go(const Way &way, std::vector<double> &residuals);
  void tighten_bolts(std::vector<double> &residuals);
  void advance(int step, std::vector<double> &residuals);
  std::size_t count_micro_solves() const;

  const Parts &parts;
  const Case &input;
  const Loading &loading;
  Log &log;
  Fields fields; // in the order in which they are solved
  std::size_t stage = 0;
  int steps_done = 0;
  int commits = 0;      // in this step
  bool is_fresh = true; // the problems know the reactions of their solutions
  double time = 0;
  std::size_t counted_solves = 0; // so the first step pays for a fit too
};

} // namespace asperity::driver
