// The lengths of a Surface, which may carry a unit, as in "0.8 um".
#pragma once

#include <asperity/plugin/parameters.h>

#include <array>
#include <optional>

namespace asperity::laws {

/// Takes the values of one Surface to the model's unit. A value without a unit is in that already.
struct SurfaceLengths {
  const Parameters &surface;
  const std::string &model_unit;

  /// One length above 0; or 0 if it is not set.
  double length(const std::string &name) const;

  /// Size, as x and y. The second is 0 for square cells, and both are without a size.
  std::array<double, 2> size() const;

  /// A number per area, as in "1.4 /mm^2".
  double density(const std::string &name) const;

  /// Ra or Sq of both faces together; or 0 if it is not set.
  double height_of_both(const std::string &name) const;

  /// The Ra that Against gives, if it gives one.
  std::optional<double> other_ra() const;
};

/// Whether the text is a number and a unit of length.
bool is_length_with_unit(const std::string &text);

} // namespace asperity::laws
