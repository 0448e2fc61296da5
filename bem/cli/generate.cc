#include "commands.h"

#include <fmt/format.h>

namespace asperity::cli {

void generate(const Arguments &arguments) {
  const bem::Surface surface =
      arguments.spectral ? bem::generate(*arguments.spectral) : bem::generate(arguments.midpoint);
  bem::write_scan(arguments.output, surface, arguments.scan_options.unit);
  fmt::print(stderr, "{}: {} x {} points, Sq = {:.6g}\n", arguments.output, surface.grid().nx,
             surface.grid().ny, statistics(surface).sq);
}

} // namespace asperity::cli
