// What every parameter that names a measured file has beside it.
#pragma once

#include "base/text.h"
#include "plugin/laws/choices.h"

#include <asperity/bem/scan.h>

namespace asperity::laws {

/// The options for a file, with its unit (one, or lateral and height) and its size if they are set.
inline bem::ScanOptions read_scan_options(const Parameters &parameters, const std::string &unit_key,
                                          const std::string &size_key,
                                          const std::string &model_unit) {
  bem::ScanOptions options{model_unit};
  if (parameters.is_set(unit_key)) {
    const std::vector<std::string> units = split(parameters.text(unit_key), ",");
    if (units.size() > 2 || !bem::metres(units.front()) || !bem::metres(units.back()))
      parameters.reject(unit_key, "Give one or two of m, mm, um and nm.");
    options.lateral_unit = units.front();
    options.height_unit = units.back();
  }
  if (parameters.is_set(size_key)) {
    const std::vector<double> size = parameters.numbers(size_key, 1, 2);
    if (size.front() <= 0 || size.back() <= 0)
      parameters.reject(size_key, "Give lengths above 0.");
    options.size_x = size.front();
    options.size_y = size.size() > 1 ? size.back() : 0;
  }
  return options;
}

inline bem::Decimal read_decimal(const Parameters &parameters) {
  return choose<bem::Decimal>(parameters, "Decimal",
                              {{"auto", bem::Decimal::automatic},
                               {"point", bem::Decimal::point},
                               {"comma", bem::Decimal::comma}});
}

} // namespace asperity::laws
