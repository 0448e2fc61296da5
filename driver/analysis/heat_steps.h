#pragma once

#include "analysis/state.h"
#include "fem/field.h"
#include "input/loading.h"

namespace asperity::driver {

/// Takes a temperature through one stage in time: the formula for its rate, and the length of the
/// next step. Every member that takes or gives a vector is collective.
class HeatSteps {
public:
  /// The field must outlive this object.
  HeatSteps(const Field &field, double tolerance) : field(field), tolerance(tolerance) {}

  /// Starts afresh, unless it is in this stage already.
  void begin_stage(std::size_t next, double seconds_of_a_step);

  /// The rate of a quantity is `now` times its change over an attempt, less `before` times that
  /// over the last one.
  struct Weights {
    double now = 0, before = 0;
  };
  Weights weights(double seconds) const;

  /// From the last steps.
  Vector expected_change(double seconds) const;

  int halvings() const { return wanted_halvings; }
  bool estimates_error() const { return past.size() == remembered; }
  double last_seconds() const { return last_length; }

  /// That of an attempt which has brought this change, if it estimates any.
  Vector error_of(double seconds, const Vector &change) const;
  /// Whether a relative error is small enough. Either way, it sets the halvings.
  bool accepts(const Instant &instant, double error, bool loads_vary);
  void commit(double seconds, const Vector &change);

  void save(State &state) const;
  void restore(const State &state);

private:
  struct Step {
    double seconds;
    Vector change;
  };
  static constexpr std::size_t remembered = 2;

  void restart();

  const Field &field;
  double tolerance;
  std::optional<std::size_t> stage;
  double whole_step = 0, last_length = 0; // in seconds
  int wanted_halvings = 0;
  bool holds_a_jump = true; // the next change does, and so says nothing of later ones
  std::vector<Step> past;   // the latest is first
};

} // namespace asperity::driver
