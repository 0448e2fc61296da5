// Reads a scan, adds the other side's, and prepares them.
#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "surface/suspicions.h"

namespace asperity::bem {
namespace {

Scan read_one_side(const std::filesystem::path &path, const ScanOptions &options,
                   RowOrder &row_order) {
  RawScan raw = read_raw(path, options);
  if (raw.is_line())
    throw LineProfileError(fmt::format("{} x {} points", raw.nx, raw.ny));
  row_order = raw.row_order;
  Scan scan = to_scan(std::move(raw), options);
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

/// composite() mirrors its second surface in x, so this does the rest.
Surface turned_for_composite(const Surface &surface, Mirror mirror) {
  const bool flips_x = mirror == Mirror::y || mirror == Mirror::none;
  const bool flips_y = mirror == Mirror::y || mirror == Mirror::both;
  const Grid &grid = surface.grid();
  std::vector<double> heights;
  heights.reserve(grid.cells());
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix) {
      const int column = flips_x ? grid.nx - 1 - ix : ix;
      const int row = flips_y ? grid.ny - 1 - iy : iy;
      heights.push_back(surface(column, row));
    }
  return {grid, std::move(heights)};
}

const std::map<Mirror, std::string> mirror_words = {{Mirror::automatic, "mirrored in x"},
                                                    {Mirror::x, "mirrored in x"},
                                                    {Mirror::y, "mirrored in y"},
                                                    {Mirror::both, "mirrored in x and y"},
                                                    {Mirror::none, "not mirrored"}};

void add_other_side(Scan &scan, RowOrder own_order, const ScanOptions &options) {
  const std::string name = options.against.string();
  RowOrder order{};
  const Scan other =
      about(options.against, [&] { return read_one_side(options.against, options, order); });
  const bool rows_agree =
      order == own_order && (order != RowOrder::unknown || scan.format == other.format);
  if (options.mirror == Mirror::automatic && !rows_agree)
    scan.warnings.push_back(fmt::format(
        "Its rows ({}) and those of {} ({}) may run in opposite order, and the faces would then "
        "meet "
        "upside down. Compare their pictures, and say --mirror x if the order is the same or "
        "--mirror both if not (Mirror in a parameter file).",
        scan.format, name, other.format));
  if (scan.unit != other.unit || scan.has_size != other.has_size)
    fail("only one of it and {} has a unit or a size. Give the other's with --file-unit and --size "
         "(File unit and Size in a parameter file).",
         name);
  scan.surface = composite(scan.surface, turned_for_composite(other.surface, options.mirror));
  const Grid &grid = scan.surface.grid();
  for (const std::string &step : other.preparation)
    scan.preparation.push_back(fmt::format("{} in {}", step, name));
  for (const std::string &warning : other.warnings)
    scan.warnings.push_back(fmt::format("In {}: {}", name, warning));
  scan.preparation.push_back(fmt::format("added {}, {}, on the common {} x {} cells of {:g} x {:g}",
                                         name, mirror_words.at(options.mirror), grid.nx, grid.ny,
                                         grid.dx, grid.dy));
}

} // namespace

Scan read_scan(const std::filesystem::path &path, const ScanOptions &options) {
  return about(path, [&] {
    if (options.against.empty() && options.mirror != Mirror::automatic)
      fail("a mirror is given, but no other side. Name that with --against (Against in a parameter "
           "file).");
    RowOrder order{};
    Scan scan = read_one_side(path, options, order);
    if (!options.against.empty())
      add_other_side(scan, order, options);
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
