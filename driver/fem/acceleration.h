#pragma once

#include "fem/field.h"

#include <deque>
#include <optional>

namespace asperity::driver {

/// The last few iterates of a fixed-point iteration, each with the plain step from it. Every member
/// is collective.
class Iterates {
public:
  std::size_t size() const { return earlier.size(); }
  const Vector &last_step() const { return earlier.back().step; }
  void add(const Vector &solution, const Vector &step);
  void clear() { earlier.clear(); }

  /// Anderson's step from a further iterate.
  Vector mixed_step(const Vector &solution, const Vector &step) const;

private:
  struct Iterate {
    Vector solution, step;
  };
  std::deque<Iterate> earlier; // the latest is last
};

/// Speeds up an iteration whose tangent is not exact. Every member is collective.
class Acceleration {
public:
  /// Takes the step that the tangent gives at a solution. Returns a better one, once the last steps
  /// have shrunk slowly but steadily.
  std::optional<Vector> improve(const Vector &solution, const Vector &step);

private:
  Iterates earlier;
  double stride = 4;
};

/// Improves the first step of an attempt, which is elastic, by what that of the last one missed.
class Extrapolation {
public:
  /// Leaves the step as it is unless it points the way of the last attempt's first step.
  void improve(Vector &first_step);

  /// The attempt has moved the solution by so much in all.
  void commit(const Vector &move);
  void forget_attempt() { current.reset(); }

private:
  std::optional<Vector> current, last; // first steps
  std::optional<Vector> missed;        // by the last
};

} // namespace asperity::driver
