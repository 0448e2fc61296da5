#pragma once

#include "input/expression.h"
#include "input/loading.h"

namespace asperity::driver {

/// One value of a boundary or a bolt through all stages.
class Schedule {
public:
  /// What a stage does with the value.
  enum class Mode {
    off,      ///< it does not act; what it left behind fades over the stage
    replaced, ///< likewise, but a load that is followed as typed takes over at once
    kept,
    ramped,
    typed
  };

  /// Goes on to the next stage, which keeps the value unless it is then changed.
  void add_stage();
  /// `may_ramp` is false in a case without stages, where a constant acts in full.
  void set(const Expression &value, bool may_ramp);
  void hold(const Origin &cause);
  void turn_off(const Origin &cause, Mode mode = Mode::off);

  /// Whether it acts in any stage.
  explicit operator bool() const;
  bool acts_in(std::size_t stage) const;
  /// Whether it is 0 everywhere and in all stages.
  bool is_always_zero() const;
  bool is_set_in(std::size_t stage) const { return stages.at(stage).is_set; }
  /// Whether it acts in the last stage so far.
  bool acts() const { return acts_in(stages.size() - 1); }
  Mode mode_in(std::size_t stage) const { return stages.at(stage).mode; }
  /// Where it was last set, up to a stage; or else where it is first set.
  const Origin &origin(std::size_t stage = 0) const;

  /// For a load, which starts each stage from its own last value.
  double operator()(const Place &place, const Instant &instant) const;
  /// For a level that means nothing before it is first set, and so is not ramped from 0.
  double as_level(const Place &place, const Instant &instant) const;
  /// For a support, which starts each stage from where the model then was.
  double from(double start, const Place &place, const Instant &instant) const;

  /// The formula that a stage follows in t; null if there is none.
  const Expression *course_in(std::size_t stage) const;
  /// Where the stage before has left it; see Expression::course.
  double value_before(std::size_t stage, const Vector3 &position) const;
  /// Whether any stage's formula uses one of these variables.
  bool uses(const std::string &variables) const;
  /// That of the first stage which sets one, at the end of its cycle and anywhere; see
  /// Expression::course.
  std::optional<double> first_value() const;

  /// While it is off: the share of its last reaction that still acts.
  double fading(const Instant &instant) const;

private:
  struct InStage {
    Mode mode = Mode::off;
    bool is_set = false;
    Expression value;  ///< the last that was set, while it acts
    Expression before; ///< that of the stage before
    Origin origin;
  };
  void check_no_override_is_lost(const Origin &cause) const;

  std::vector<InStage> stages;
};

/// A schedule for each of x, y and z.
struct VectorSchedule {
  std::array<Schedule, 3> components;

  explicit operator bool() const { return components[0] || components[1] || components[2]; }
  Vector3 operator()(const Place &place, const Instant &instant) const {
    return {components[0](place, instant), components[1](place, instant),
            components[2](place, instant)};
  }
  /// Of the first component that is ever set.
  const Origin &origin() const;
};

} // namespace asperity::driver
