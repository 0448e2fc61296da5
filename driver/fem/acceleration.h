#pragma once

#include "fem/field.h"

#include <deque>
#include <optional>

namespace asperity::driver {

/// Speeds up an iteration whose tangent is not exact. Every member is collective.
class Acceleration {
public:
  /// Takes the step that the tangent gives at a solution. Returns a better one, once the last steps
  /// have shrunk slowly but steadily.
  std::optional<Vector> improve(const Vector &solution, const Vector &step);

private:
  struct Iterate {
    Vector solution, step;
  };
  std::deque<Iterate> earlier; // the latest is last
  double stride = 4;
};

} // namespace asperity::driver
