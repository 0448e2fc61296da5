// What every parameter that names a measured file has beside it.
#include "base/text.h"
#include "plugin/laws/choices.h"

#include <asperity/plugin/law_parameters.h>

namespace asperity {

bem::ScanOptions read_scan_options(const Parameters &parameters, const std::string &unit_key,
                                   const std::array<double, 2> &size,
                                   const std::string &model_unit) {
  bem::ScanOptions options{.unit = model_unit, .size_x = size[0], .size_y = size[1]};
  // The caller learns from the scan whether the model needs a unit. Until then any will do.
  if (model_unit.empty() && size[0] > 0)
    options.unit = "m";
  if (parameters.is_set(unit_key)) {
    const std::vector<std::string> units = split(parameters.text(unit_key), ",");
    if (units.size() > 2 || !bem::metres(units.front()) || !bem::metres(units.back()))
      parameters.reject(unit_key, "Give one or two of m, mm, um and nm.");
    options.lateral_unit = units.front();
    options.height_unit = units.back();
  }
  return options;
}

bem::Decimal read_decimal(const Parameters &parameters) {
  return laws::choose<bem::Decimal>(parameters, "Decimal",
                                    {{"auto", bem::Decimal::automatic},
                                     {"point", bem::Decimal::point},
                                     {"comma", bem::Decimal::comma}});
}

} // namespace asperity
