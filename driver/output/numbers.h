// How the report's tables write a number.
#pragma once

#include <fmt/format.h>

#include <cmath>

namespace asperity::driver {

/// A force or a moment below this share of the greatest is round-off, and shown as 0.
inline constexpr double table_round_off = 1e-8;

inline const std::string no_value = "–";

inline std::string shown(double value) {
  return std::isnan(value) ? no_value : fmt::format("{:.5g}", value + 0.0);
}

inline std::string as_percent(double share) {
  return std::isnan(share) ? no_value : fmt::format("{:.1f} %", 100 * share);
}

} // namespace asperity::driver
