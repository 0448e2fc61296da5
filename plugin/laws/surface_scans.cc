// A Surface that comes from scans.
#include "base/archive.h"
#include "base/text.h"
#include "plugin/laws/choices.h"

#include "plugin/laws/surface_sources.h"
#include <asperity/plugin/law_parameters.h>

#include <asperity/bem/synthetic.h>

#include <algorithm>

namespace asperity::laws {
namespace {

std::optional<double> read_outliers(const Parameters &surface) {
  const std::string word = fold(surface.text("Outliers"));
  if (word == "auto")
    return std::nullopt;
  if (word == "none")
    return 0;
  if (!(parse_number(word).value_or(0) > 0))
    surface.reject("Outliers", "Give auto, none, or a number of deviations above 0, such as 8.");
  return surface.number("Outliers");
}

void read_crop(const Parameters &surface, bem::ScanOptions &options) {
  const std::string word = fold(surface.text("Crop"));
  options.crops_unmeasured = word == "auto";
  if (word == "auto" || word == "none")
    return;
  const auto box = whole_numbers(surface, "Crop", 4, 4, "Give ix, iy, nx, ny in whole cells.");
  options.crop = {box[0], box[1], box[2], box[3]};
}

void read_other_face(const Parameters &surface, bem::ScanOptions &options) {
  using bem::Mirror;
  options.against_same = fold(surface.text("Against")) == "same";
  if (parse_number(surface.text("Against")))
    surface.reject("Against", "Give the other face's Ra with its unit, as in 0.4 um.");
  if (faces_a_file(surface))
    options.against = surface.path("Against");
  if (faces_a_file(surface) || !asks_for_nothing(surface, "Mirror"))
    options.mirror = choose<Mirror>(surface, "Mirror",
                                    {{"auto", Mirror::automatic},
                                     {"x", Mirror::x},
                                     {"y", Mirror::y},
                                     {"both", Mirror::both},
                                     {"none", Mirror::none}});
}

} // namespace

std::vector<int> whole_numbers(const Parameters &surface, const std::string &name,
                               std::size_t fewest, std::size_t most, const std::string &remedy) {
  std::vector<int> counts;
  for (const double count : surface.numbers(name, fewest, most)) {
    if (count != std::floor(count) || count < 0 || count > std::numeric_limits<int>::max())
      surface.reject(name, remedy);
    counts.push_back(int(count));
  }
  return counts;
}

bem::Level read_level(const Parameters &surface) {
  using bem::Level;
  return choose<Level>(surface, "Level",
                       {{"auto", Level::automatic},
                        {"none", Level::none},
                        {"plane", Level::plane},
                        {"quadric", Level::quadric}});
}

bem::ScanOptions read_file_options(const Parameters &surface, const std::string &unit) {
  bem::ScanOptions options =
      read_scan_options(surface, "File unit", SurfaceLengths{surface, unit}.size(), unit);
  options.layout = choose<bem::Layout>(surface, "Layout",
                                       {{"auto", bem::Layout::automatic},
                                        {"matrix", bem::Layout::matrix},
                                        {"xyz", bem::Layout::xyz}});
  options.decimal = read_decimal(surface);
  if (surface.is_set("Channel"))
    options.channel = surface.integer("Channel", 0);
  options.level = read_level(surface);
  options.fill = surface.flag("Fill");
  options.outlier_threshold = read_outliers(surface);
  read_crop(surface, options);
  read_other_face(surface, options);
  return options;
}

void add_face_of_ra(bem::Scan &scan, double ra, std::uint64_t seed) {
  const bem::Grid &grid = scan.surface.grid();
  const bem::Sample window{grid.nx, grid.ny, grid.size_x(), grid.size_y(), seed};
  constexpr double cells_in_shortest_wave = 4;
  const double longest = std::max(bem::usual_longest_wavelength({.ra = ra}),
                                  cells_in_shortest_wave * std::max(grid.dx, grid.dy));
  const bem::Scan other =
      bem::generate(bem::Finish{.ra = ra, .longest_wavelength = longest}, window);
  scan.surface = composite(scan.surface, other.surface);
  scan.preparation.push_back(fmt::format("added the other face, {}; {}", other.format,
                                         fmt::join(other.preparation, "; ")));
}

SurfaceSet read_scans(const Parameters &surface, const SurfaceContext &context) {
  const std::string source = surface_source(surface);
  const bem::ScanOptions options = read_file_options(surface, context.length_unit);
  const std::optional<double> other_ra = SurfaceLengths{surface, context.length_unit}.other_ra();
  SurfaceSet set;
  for (const auto &file :
       source == "File" ? std::vector{surface.path(source)} : surface.paths(source)) {
    bem::Scan scan = on_behalf_of(surface, source, [&] { return bem::read_scan(file, options); });
    if (!scan.has_size)
      surface.reject(source, fmt::format("This {} states no size. Set Size in the same subsection.",
                                         scan.format));
    if (!set.scans.empty() && scan.unit != set.scans[0].unit)
      surface.reject(source, fmt::format("Only one of {} and {} states a unit. Set File unit.",
                                         set.names[0], file.string()));
    for (std::size_t k = 0; k < set.scans.size(); ++k)
      if (bytes_of(set.scans[k].surface.heights()) == bytes_of(scan.surface.heights()))
        scan.warnings.push_back(fmt::format("{} has the same heights as {}, so the standard error "
                                            "is too small. Leave one out.",
                                            file.string(), set.names[k]));
    if (other_ra)
      on_behalf_of(surface, "Against",
                   [&] { add_face_of_ra(scan, *other_ra, set.scans.size() + 1); });
    claim(context, double(scan.surface.grid().cells()));
    set.scans.push_back(std::move(scan));
    set.names.push_back(file);
  }

  const std::vector<std::string> unused = {"Resolution", "Hurst exponent", "Maximum height",
                                           "Seed"};
  if (std::ranges::any_of(unused,
                          [&](const std::string &name) { return surface.is_changed(name); }))
    set.scans[0].warnings.push_back(
        fmt::format("{}: the surface comes from its {}, so Resolution, Hurst exponent, Maximum "
                    "height and Seed are not used.",
                    surface.place(source), source));
  return set;
}

} // namespace asperity::laws
