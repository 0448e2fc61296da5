#pragma once

#include <vector>

namespace asperity::driver {

/// Chooses the length of the steps of a motion, as halves of halves of an output step.
class MotionSteps {
public:
  /// No step is asked to be shorter than `shortest`, in seconds.
  MotionSteps(double tolerance, double shortest) : tolerance(tolerance), shortest(shortest) {}

  /// A stage that goes on with a motion starts with steps about as long as the last.
  void begin_stage(double seconds_of_a_step, bool goes_on);

  int halvings() const { return wanted_halvings; }

  /// Of one attempt, as norms of the velocity that are weighted by the mass.
  struct Measured {
    double seconds, error, speed;
    double noise; ///< that the tolerance of Newton's method leaves in the speed
  };
  /// Either way, it sets the halvings.
  bool accepts(const Measured &attempt);

  std::vector<double> save() const;
  void restore(const std::vector<double> &numbers);

private:
  int most_halvings() const;
  void watch(const Measured &attempt);

  double tolerance, shortest;
  double whole_step = 0;
  int wanted_halvings = 0;
  double greatest_speed = 0;

  // The steps since the length was last judged.
  int watched = 0, patience = 0;
  double watched_error = 0, watched_speed = 0;
  bool has_just_doubled = false;
};

} // namespace asperity::driver
