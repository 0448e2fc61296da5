// What every parameter that names a measured file has beside it.
#pragma once

#include "input/section.h"

#include <asperity/bem/scan.h>

namespace asperity::driver {

/// The options for a file, with its unit (one, or lateral and height) and its size if they are set.
inline bem::ScanOptions read_scan_options(const Section &section, const TextKey &unit_key,
                                          const ListKey &size_key, const std::string &model_unit) {
  bem::ScanOptions options{model_unit};
  if (section.is_set(unit_key)) {
    const std::vector<std::string> units = split(section.get(unit_key), ",");
    if (units.size() > 2 || !bem::metres(units.front()) || !bem::metres(units.back()))
      section.reject(unit_key, "Give one or two of m, mm, um and nm.");
    options.lateral_unit = units.front();
    options.height_unit = units.back();
  }
  if (const auto size = section.find(size_key)) {
    if (size->front() <= 0 || size->back() <= 0)
      section.reject(size_key, "Give lengths above 0.");
    options.size_x = size->front();
    options.size_y = size->size() > 1 ? size->back() : 0;
  }
  return options;
}

} // namespace asperity::driver
