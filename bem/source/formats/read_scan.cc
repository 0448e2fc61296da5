// From a file's numbers to a prepared surface in the caller's unit.
#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "surface/suspicions.h"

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
      raw.warnings.emplace_back("No --unit was given, so the size is taken in metres.");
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
  return {Surface(grid, std::move(raw.heights)),
          raw.format,
          unit,
          spaced || options.size_x != 0,
          {},
          std::move(raw.warnings),
          {x * grid.dx, y * grid.dy}};
}

Scan read_one_side(const std::filesystem::path &path, const ScanOptions &options) {
  Scan scan = to_scan(read_raw(path, options), options);
  if (options.outlier_threshold != 0) {
    const Surface before = scan.surface;
    scan.surface = remove_outliers(before, options.outlier_threshold);
    std::size_t count = 0;
    for (std::size_t k = 0; k < before.heights().size(); ++k)
      count += std::abs(before.heights()[k] - scan.surface.heights()[k]) > 0 ? 1 : 0;
    scan.preparation.push_back(fmt::format("replaced {} outliers beyond {:g} deviations", count,
                                           options.outlier_threshold));
  }
  if (options.fill) {
    scan.preparation.push_back(
        fmt::format("filled {} missing points", statistics(scan.surface).missing_points));
    scan.surface = fill_missing(scan.surface);
  }
  return scan;
}

/// Starts each message with the file that it is about.
template <class Read> Scan about(const std::filesystem::path &path, const Read &read) {
  try {
    return read();
  } catch (const InputError &error) {
    if (std::string_view(error.what()).starts_with(path.string() + ":"))
      throw;
    fail("{}: {}", path.string(), error.what());
  }
}

void add_other_side(Scan &scan, const ScanOptions &options) {
  const std::string name = options.against.string();
  const Scan other =
      about(options.against, [&] { return read_one_side(options.against, options); });
  if (scan.unit != other.unit || scan.has_size != other.has_size)
    fail("only one of it and {} has a unit or a size. Give the other's with --file-unit and --size "
         "(File unit and Size in a parameter file).",
         name);
  scan.surface = composite(scan.surface, other.surface);
  const Grid &grid = scan.surface.grid();
  for (const std::string &step : other.preparation)
    scan.preparation.push_back(fmt::format("{} in {}", step, name));
  for (const std::string &warning : other.warnings)
    scan.warnings.push_back(fmt::format("In {}: {}", name, warning));
  scan.preparation.push_back(
      fmt::format("added {}, mirrored in x, on the common {} x {} cells of {:g} x {:g}", name,
                  grid.nx, grid.ny, grid.dx, grid.dy));
}

} // namespace

Scan read_scan(const std::filesystem::path &path, const ScanOptions &options) {
  return about(path, [&] {
    Scan scan = read_one_side(path, options);
    if (!options.against.empty())
      add_other_side(scan, options);
    if (options.crop) {
      const auto [ix, iy, nx, ny] = *options.crop;
      scan.surface = crop(scan.surface, ix, iy, nx, ny);
      scan.preparation.push_back(
          fmt::format("cropped to {} x {} cells from ({}, {})", nx, ny, ix, iy));
    }
    if (options.level != Level::none) {
      scan.surface = level(scan.surface, options.level);
      scan.preparation.emplace_back(options.level == Level::plane ? "levelled by a plane"
                                                                  : "levelled by a quadric");
    }
    for (std::string &suspicion : suspicions(scan.surface, scan.has_size))
      scan.warnings.push_back(std::move(suspicion));
    for (std::string &warning : scan.warnings)
      warning = fmt::format("{}: {}", path.string(), warning);
    return scan;
  });
}

} // namespace asperity::bem
