#pragma once

#include "fem/field.h"
#include "input/loading.h"
#include "input/log.h"

namespace asperity::driver {

/// Without a source, nothing gets hotter than the hottest that the model has started from or been
/// exposed to; and likewise for cold. Cells that are too large for a sudden change break that rule.
/// Every member is collective.
class TemperatureBounds {
public:
  explicit TemperatureBounds(const Ranks &ranks) : ranks(ranks) {}

  /// Each rank gives its own.
  void include(std::span<const double> temperatures);
  /// From now on; after a source or a sink.
  void lift_upper() { bounds[1] = HUGE_VAL; }
  void lift_lower() { bounds[0] = -HUGE_VAL; }

  void warn_if_broken(const Vector &temperature, const Stage &stage, Log &log) const;

  std::array<double, 2> bounds = {HUGE_VAL, -HUGE_VAL};

private:
  Ranks ranks;
};

} // namespace asperity::driver
