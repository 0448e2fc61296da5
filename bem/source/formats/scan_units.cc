// From a file's numbers to a surface in the caller's unit.
#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {
namespace {

/// A given size within this share of the stated one agrees with it.
constexpr double size_tolerance = 1e-6;

double option_unit(const std::string &unit) {
  if (!unit.empty() && !metres(unit))
    fail("the unit {} is unknown. Use m, mm, um or nm.", quote(unit));
  return metres(unit).value_or(0);
}

/// The file's own unit, or else the one given for it.
double settle_unit(double stated, const std::string &given, RawScan &raw) {
  if (stated > 0 && !given.empty() && option_unit(given) != stated)
    raw.warnings.push_back(
        fmt::format("The file states its unit, so the file unit {} is not used.", quote(given)));
  return stated > 0 ? stated : option_unit(given);
}

} // namespace

Scan to_scan(RawScan raw, const ScanOptions &options) {
  const bool spaced = raw.dx > 0;
  const bool partly_stated = spaced && (raw.lateral_unit > 0) != (raw.height_unit > 0);
  const double lateral = partly_stated && raw.lateral_unit > 0
                             ? raw.lateral_unit
                             : settle_unit(raw.lateral_unit, options.lateral_unit, raw);
  const double height = partly_stated && raw.height_unit > 0
                            ? raw.height_unit
                            : settle_unit(raw.height_unit, options.height_unit, raw);
  if (spaced && (lateral > 0) != (height > 0))
    fail("states a unit for its {} but none for its {}, so it may be no height map. If it is one, "
         "give the unit with --file-unit (File unit in a parameter file).",
         lateral > 0 ? "size" : "values", lateral > 0 ? "values" : "size");
  const std::string unit = options.unit.empty() && height > 0 ? "m" : options.unit;
  const double target = option_unit(unit);
  if (height > 0 && height != target)
    for (double &z : raw.heights)
      z *= height / target;

  Grid grid{raw.nx, raw.ny};
  if (options.size_x != 0 || options.size_y != 0) {
    require_positive(options.size_x, "The size in x");
    grid.dx = options.size_x / grid.nx;
    grid.dy = options.size_y != 0 ? options.size_y / grid.ny : grid.dx;
    require_positive(grid.size_y(), "The size in y");
    if (!spaced && options.size_y == 0 && grid.nx != grid.ny)
      raw.warnings.push_back(fmt::format("One size was given for {} x {} points, so the cells are "
                                         "taken as square and the window as {:g} x {:g}.",
                                         grid.nx, grid.ny, grid.size_x(), grid.size_y()));
    if (!spaced && options.unit.empty() && height > 0 && height != 1)
      fail("states the unit of its heights, and the given size has none. Say which with --unit.");
  }
  if (spaced) {
    const double factor = lateral > 0 ? lateral / target : 1;
    const Grid stated{raw.nx, raw.ny, raw.dx * factor, raw.dy * factor};
    if (options.size_x != 0 && std::abs(grid.dx / stated.dx - 1) > size_tolerance)
      raw.warnings.push_back(
          fmt::format("The file states its size, {:g} x {:g}, so the given size {:g} is not used.",
                      stated.size_x(), stated.size_y(), options.size_x));
    grid = stated;
  }
  const auto [x, y] = raw.first_point.value_or(std::array{0.5, 0.5});
  return {Surface(grid, std::move(raw.heights), raw.repetition),
          raw.format,
          unit,
          spaced || options.size_x != 0,
          std::move(raw.preparation),
          std::move(raw.warnings),
          {x * grid.dx, y * grid.dy},
          std::nullopt,
          height > 0};
}

} // namespace asperity::bem
