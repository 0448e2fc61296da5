// Reads a scan, adds the other side's, and prepares them.
#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "surface/preparation.h"

namespace asperity::bem {
namespace {

Scan read_one_side(const std::filesystem::path &path, const ScanOptions &options,
                   RowOrder &row_order) {
  RawScan raw = read_raw(path, options);
  if (raw.is_line())
    throw LineProfileError(fmt::format("{} x {} points", raw.nx, raw.ny));
  row_order = raw.row_order;
  Scan scan = to_scan(std::move(raw), options);
  repair(scan, options);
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
  return {grid, std::move(heights), surface.repetition()};
}

const std::map<Mirror, std::string> mirror_words = {{Mirror::x, "mirrored in x"},
                                                    {Mirror::y, "mirrored in y"},
                                                    {Mirror::both, "mirrored in x and y"},
                                                    {Mirror::none, "not mirrored"}};

void add_other_side(Scan &scan, RowOrder own_order, const ScanOptions &options) {
  const std::string name = options.against.string();
  RowOrder order{};
  const Scan other =
      about(options.against, [&] { return read_one_side(options.against, options, order); });
  const bool is_unknown = order == RowOrder::unknown || own_order == RowOrder::unknown;
  if (options.mirror == Mirror::automatic && is_unknown && scan.format != other.format)
    fail("its rows ({}) and those of {} ({}) may run in opposite order, and the faces would then "
         "meet upside down. Compare their pictures, and say --mirror x if the order is the same or "
         "--mirror both if not (Mirror in a parameter file).",
         scan.format, name, other.format);
  const Mirror by_rows = order == own_order ? Mirror::x : Mirror::both;
  const Mirror mirror = options.mirror == Mirror::automatic ? by_rows : options.mirror;
  if (scan.unit != other.unit || scan.has_size != other.has_size)
    fail("only one of it and {} has a unit or a size. Give the other's with --file-unit and --size "
         "(File unit and Size in a parameter file).",
         name);
  scan.surface = composite(scan.surface, turned_for_composite(other.surface, mirror));
  scan.states_unit = scan.states_unit || other.states_unit;
  const Grid &grid = scan.surface.grid();
  for (const std::string &step : other.preparation)
    scan.preparation.push_back(fmt::format("{} in {}", step, name));
  for (const std::string &warning : other.warnings)
    scan.warnings.push_back(fmt::format("In {}: {}", name, warning));
  scan.preparation.push_back(fmt::format("added {}, {}, on the common {} x {} cells of {:g} x {:g}",
                                         name, mirror_words.at(mirror), grid.nx, grid.ny, grid.dx,
                                         grid.dy));
}

} // namespace

Scan read_scan(const std::filesystem::path &path, const ScanOptions &options) {
  return about(path, [&] {
    if (options.against.empty() && options.mirror != Mirror::automatic)
      fail("a mirror is given, but no other side. Name that with --against (Against in a parameter "
           "file).");
    if (!options.against.empty() && options.against_same)
      fail("the other side is both a scan and of a like finish. Give one of the two.");
    RowOrder order{};
    Scan scan = read_one_side(path, options, order);
    if (!options.against.empty())
      add_other_side(scan, order, options);
    finish(scan, options);
    for (std::string &warning : scan.warnings)
      warning = fmt::format("{}: {}", path.string(), warning);
    return scan;
  });
}

} // namespace asperity::bem
