#include "base/archive.h"
#include "base/fail.h"
#include "commands.h"

#include <iostream>

namespace asperity::cli {
namespace {

std::string describe_conditions(const bem::SolverSettings &settings,
                                const bem::ScanOptions &options) {
  std::string text = describe_edges(settings.kernel);
  if (options.against.empty() && !options.against_same)
    text += "; against a smooth flat (for a like finish, give --against same)";
  if (std::isinf(settings.hardness))
    text += "; elastic (for a metal, give --hardness)";
  return text;
}

} // namespace

void warn(const std::string &message) { std::cerr << "warning: " << message << '\n'; }

bem::Scan load_scan(const std::string &file, const Arguments &arguments, bool needs_size) {
  bem::Scan scan = bem::read_scan(file, arguments.scan_options);
  if (needs_size && !scan.has_size)
    fail("{}: this {} states no size. Give the window's size with --size X[,Y].", file,
         scan.format);
  for (const std::string &step : scan.preparation)
    std::cerr << file << ": " << step << '\n';
  for (const std::string &warning : scan.warnings)
    warn(warning);
  return scan;
}

LoadedPool load_pool(const Arguments &arguments) {
  const bool is_single = arguments.scans.size() == 1;
  if (!is_single && (arguments.windows > 0 || !arguments.maps.empty()))
    fail("--windows and --maps take one scan, and there are {}. Run them on each alone.",
         arguments.scans.size());
  std::vector<bem::Surface> surfaces;
  std::vector<std::string> preparation;
  std::string unit;
  for (const std::string &file : arguments.scans) {
    const bem::Scan scan = load_scan(file, arguments, true);
    if (!surfaces.empty() && scan.unit != unit)
      fail("{}: only one of it and {} states a unit. Give the other's with --file-unit.", file,
           arguments.scans.front());
    for (std::size_t k = 0; k < surfaces.size(); ++k)
      if (bytes_of(surfaces[k].heights()) == bytes_of(scan.surface.heights()))
        warn(fmt::format("{} has the same heights as {}, so the standard error is too small. Leave "
                         "one out.",
                         file, arguments.scans[k]));
    unit = scan.unit;
    surfaces.push_back(scan.surface);
    for (const std::string &step : scan.preparation)
      preparation.push_back(is_single ? step : fmt::format("{}: {}", file, step));
  }
  const bem::Pool pool(surfaces, arguments.solver);
  return {pool, unit, preparation, describe_conditions(pool.settings(), arguments.scan_options)};
}

} // namespace asperity::cli
