#include "commands.h"

#include <fmt/format.h>

namespace asperity::cli {
namespace {

/// With --sq alone the defaults are those of the library's SpectralSettings.
bem::SpectralSettings spectral_settings(const Arguments &arguments, const bem::Sample &sample) {
  const bem::Finish &finish = arguments.finish;
  const double dx = arguments.midpoint.size / sample.nx;
  return {{sample.nx, sample.ny, dx, sample.size_y > 0 ? sample.size_y / sample.ny : dx},
          arguments.midpoint.hurst,
          finish.sq > 0 ? finish.sq : 1,
          finish.longest_wavelength,
          finish.shortest_wavelength,
          sample.seed};
}

bem::Scan make_surface(const Arguments &arguments) {
  if (!arguments.sample)
    return {bem::generate(arguments.midpoint)};
  if (arguments.summits)
    return bem::generate(*arguments.summits, *arguments.sample);
  if (!arguments.profile.empty()) {
    bem::ScanOptions options = arguments.scan_options;
    options.size_x = 0; // that is the new surface's
    options.size_y = 0;
    const bem::Profile profile = bem::read_profile(arguments.profile, options);
    for (const std::string &warning : profile.warnings)
      warn(warning);
    return bem::generate(profile, *arguments.sample);
  }
  if (arguments.finish.ra > 0 || arguments.finish.rms_slope > 0)
    return bem::generate(arguments.finish, *arguments.sample);
  return {bem::generate(spectral_settings(arguments, *arguments.sample))};
}

} // namespace

void generate(const Arguments &arguments) {
  bem::Scan scan = make_surface(arguments);
  scan.surface = stretched(scan.surface, arguments.lay_ratio);
  const bem::Grid &grid = scan.surface.grid();
  const bem::Statistics heights = statistics(scan.surface);
  bem::write_scan(arguments.output, scan.surface,
                  scan.unit.empty() ? arguments.scan_options.unit : scan.unit);
  fmt::print(stderr, "{}: {} x {} points, Sq = {:.6g}\n", arguments.output, grid.nx, grid.ny,
             heights.sq);
  if (!scan.format.empty())
    fmt::print(stderr, "{}: {}; size {:.4g} x {:.4g}, Sa = {:.4g}, rms slope {:.3g}\n",
               arguments.output, scan.format, grid.size_x(), grid.size_y(), heights.sa,
               heights.rms_slope);
  for (const std::string &step : scan.preparation)
    fmt::print(stderr, "{}: {}\n", arguments.output, step);
  for (const std::string &warning : scan.warnings)
    warn(warning);
}

} // namespace asperity::cli
