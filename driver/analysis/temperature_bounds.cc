#include "analysis/temperature_bounds.h"

namespace asperity::driver {
namespace {

/// Of the model's range of temperatures.
constexpr double tolerated_excess = 0.02;

constexpr double temperature_round_off = 1e-9;

} // namespace

void TemperatureBounds::include(std::span<const double> temperatures) {
  for (const double temperature : temperatures)
    bounds = {std::min(bounds[0], temperature), std::max(bounds[1], temperature)};
  bounds = {ranks.min(bounds[0]), ranks.max(bounds[1])};
}

void TemperatureBounds::warn_if_broken(const Vector &temperature, const Stage &stage,
                                       Log &log) const {
  const double lowest = temperature.min();
  const double highest = temperature.max();
  const double slack =
      tolerated_excess * (highest - lowest) + temperature_round_off * temperature.linfty_norm();
  const auto warn = [&](const char *side, double bound) {
    log.warn(fmt::format(
        "{}: some temperatures lie {} {:.5g}, which nothing causes. The cells are larger than the "
        "depth that a sudden change reaches by the first steps. Refine the mesh there, or trust "
        "only the later steps.",
        stage.heading.title(), side, bound));
  };
  if (highest > bounds[1] + slack)
    warn("above", bounds[1]);
  else if (lowest < bounds[0] - slack)
    warn("below", bounds[0]);
}

} // namespace asperity::driver
