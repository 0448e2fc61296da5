#pragma once

#include <optional>
#include <string>

namespace asperity {

/// A length of 0 or more that may carry its unit, such as "5 um".
struct TypedLength {
  /// Nothing if the text is no such length.
  static std::optional<TypedLength> parse(const std::string &text);

  bool needs_model_unit() const { return !unit.empty() && number != 0; }
  /// One without a unit is in the model's already.
  double in(const std::string &model_unit) const;

  double number = 0;
  std::string unit;
};

/// At one atmosphere and room temperature, between metals, for both walls together.
inline constexpr const char *jump_distance_of_air = "0.37 um";

} // namespace asperity
