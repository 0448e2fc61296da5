#include "base/fail.h"
#include "commands.h"

#include <iostream>

namespace asperity::cli {

void warn(const std::string &message) { std::cerr << "warning: " << message << '\n'; }

bem::Scan load_scan(const Arguments &arguments, bool needs_size) {
  bem::Scan scan = bem::read_scan(arguments.scan, arguments.scan_options);
  if (needs_size && !scan.has_size)
    fail("{}: this {} states no size. Give the window's size with --size X[,Y].", arguments.scan,
         scan.format);
  for (const std::string &step : scan.preparation)
    std::cerr << arguments.scan << ": " << step << '\n';
  for (const std::string &warning : scan.warnings)
    warn(warning);
  return scan;
}

} // namespace asperity::cli
