// The subsection Surface: scans, or one of four ways to generate a surface.
#include "base/archive.h"
#include "base/fail.h"
#include "base/text.h"
#include "plugin/laws/choices.h"
#include "plugin/laws/scan_options.h"

#include <asperity/bem/synthetic.h>
#include <asperity/plugin/law_parameters.h>

#include <algorithm>
#include <map>

namespace asperity {
namespace {

using Names = std::vector<std::string>;
using Source = SurfaceSet::Source;

constexpr int finest_resolution = 14, most_samples = 1000;

/// The samples of one seed are this far apart, so that the next seed shares none of them.
constexpr std::uint64_t sample_stride = 1000003;

const Names sources = {"File", "Files", "Resolution", "Sq", "Ra", "Profile", "Summit radius"};
const Names of_scans = {"Layout", "Outliers", "Fill", "Against", "Mirror", "Crop"};
const Names of_files = {"File unit", "Decimal", "Channel"};
const Names of_statistics = {"Longest wavelength", "Shortest wavelength", "Rms slope"};
const Names of_summits = {"Summit density", "Summit deviation"};
const Names of_samples = {"Points", "Samples"};

void refuse_changes(const Parameters &surface, const Names &names, const std::string &owner) {
  for (const std::string &name : names)
    if (surface.is_changed(name))
      surface.reject(name,
                     fmt::format("It applies to {}, and this surface comes from its {}. Remove it.",
                                 owner, surface_source(surface)));
}

void refuse_foreign_keys(const Parameters &surface, Source source) {
  if (source != Source::scans)
    refuse_changes(surface, of_scans, "a File");
  if (source != Source::scans && source != Source::profile)
    refuse_changes(surface, of_files, "a File");
  if (source != Source::statistics)
    refuse_changes(surface, of_statistics, "Sq or Ra");
  if (source != Source::summits)
    refuse_changes(surface, of_summits, "a Summit radius");
  if (source == Source::scans || source == Source::midpoint_displacement)
    refuse_changes(surface, of_samples, "Sq, Ra, a Profile or summits");
  else
    refuse_changes(surface, {"Maximum height", "Level"}, "other surfaces");
  if (source == Source::profile || source == Source::summits)
    refuse_changes(surface, {"Hurst exponent"}, "Sq, Ra or a Resolution");
}

double positive_or_zero(const Parameters &surface, const std::string &name) {
  return surface.is_set(name) ? surface.positive(name) : 0;
}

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
  return laws::choose<bem::Level>(
      surface, "Level",
      {{"none", bem::Level::none}, {"plane", bem::Level::plane}, {"quadric", bem::Level::quadric}});
}

bem::ScanOptions read_options(const Parameters &surface, const std::string &unit) {
  using bem::Mirror;
  bem::ScanOptions options = laws::read_scan_options(surface, "File unit", "Size", unit);
  options.layout = laws::choose<bem::Layout>(surface, "Layout",
                                             {{"auto", bem::Layout::automatic},
                                              {"matrix", bem::Layout::matrix},
                                              {"xyz", bem::Layout::xyz}});
  options.decimal = laws::read_decimal(surface);
  options.level = read_level(surface);
  options.fill = surface.flag("Fill");
  options.outlier_threshold = positive_or_zero(surface, "Outliers");
  if (surface.is_set("Channel"))
    options.channel = surface.integer("Channel", 0);
  if (surface.is_set("Against"))
    options.against = surface.path("Against");
  if (surface.is_set("Mirror"))
    options.mirror = laws::choose<Mirror>(
        surface, "Mirror",
        {{"x", Mirror::x}, {"y", Mirror::y}, {"both", Mirror::both}, {"none", Mirror::none}});
  if (surface.is_set("Crop")) {
    const auto box = whole_numbers(surface, "Crop", 4, 4, "Give ix, iy, nx, ny in whole cells.");
    options.crop = {box[0], box[1], box[2], box[3]};
  }
  return options;
}

/// Starts each message with the place of the surface's source.
template <class Make> auto on_behalf_of(const Parameters &surface, const Make &make) {
  try {
    return make();
  } catch (const InputError &error) {
    const std::string source = surface_source(surface);
    fail("{}: {}: {}", surface.place(source), source, error.what());
  }
}

void claim(const SurfaceContext &context, double cells) {
  if (context.claim)
    context.claim(cells);
}

SurfaceSet read_scans(const Parameters &surface, const SurfaceContext &context) {
  const std::string source = surface_source(surface);
  const bem::ScanOptions options = read_options(surface, context.length_unit);
  SurfaceSet set;
  for (const auto &file :
       source == "File" ? std::vector{surface.path(source)} : surface.paths(source)) {
    bem::Scan scan = on_behalf_of(surface, [&] { return bem::read_scan(file, options); });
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
    claim(context, double(scan.surface.grid().cells()));
    set.scans.push_back(std::move(scan));
    set.names.push_back(file);
  }

  const Names unused = {"Resolution", "Hurst exponent", "Maximum height", "Seed"};
  if (std::ranges::any_of(unused,
                          [&](const std::string &name) { return surface.is_changed(name); }))
    set.scans[0].warnings.push_back(
        fmt::format("{}: the surface comes from its {}, so Resolution, Hurst exponent, Maximum "
                    "height and Seed are not used.",
                    surface.place(source), source));
  return set;
}

double hurst_of(const Parameters &surface, const SurfaceContext &context) {
  return context.hurst ? *context.hurst : surface.number("Hurst exponent");
}

std::int64_t seed_of(const Parameters &surface, const SurfaceContext &context) {
  return context.seed ? std::int64_t(*context.seed) : surface.integer("Seed", 0);
}

SurfaceSet displace_midpoints(const Parameters &surface, const SurfaceContext &context) {
  constexpr double micrometre_in_metres = 1e-6;
  const double micrometre =
      micrometre_in_metres / bem::metres(context.length_unit).value_or(micrometre_in_metres);
  const auto length = [&](const std::string &name, double papers) {
    return surface.is_set(name) ? surface.positive(name) : papers * micrometre;
  };
  bem::MidpointSettings settings;
  settings.resolution = surface.integer("Resolution", 1, finest_resolution);
  settings.size = length("Size", settings.size);
  settings.maximum_height = length("Maximum height", settings.maximum_height);
  settings.hurst = hurst_of(surface, context);
  settings.seed = seed_of(surface, context);
  const bem::Level form = read_level(surface);
  claim(context, std::pow(std::ldexp(1, settings.resolution) + 1, 2));

  bem::Scan made{level(bem::generate(settings), form),
                 fmt::format("midpoint displacement, Hurst exponent {:g}, seed {}", settings.hurst,
                             seed_of(surface, context)),
                 context.length_unit};
  if (form != bem::Level::none)
    made.preparation.emplace_back(form == bem::Level::plane ? "levelled by a plane"
                                                            : "levelled by a quadric");
  return {Source::midpoint_displacement, {made}, {"generated"}};
}

template <class Make>
SurfaceSet make_samples(Source source, const Parameters &surface, const SurfaceContext &context,
                        const Make &make) {
  const auto points = whole_numbers(surface, "Points", 1, 2, "Give whole numbers.");
  const bem::ScanOptions size = laws::read_scan_options(surface, "File unit", "Size", "");
  bem::Sample sample{points.front(), points.back(), size.size_x, size.size_y};
  const int count = surface.integer("Samples", 1, most_samples);
  claim(context, double(count) * sample.nx * sample.ny);
  SurfaceSet set{source};
  for (int k = 0; k < count; ++k) {
    sample.seed = seed_of(surface, context) + k * sample_stride;
    set.scans.push_back(on_behalf_of(surface, [&] { return make(sample); }));
    set.names.push_back(fmt::format("sample {}", k + 1));
  }
  return set;
}

SurfaceSet sample_statistics(const Parameters &surface, const SurfaceContext &context) {
  bem::Finish finish{.sq = positive_or_zero(surface, "Sq"),
                     .ra = positive_or_zero(surface, "Ra"),
                     .rms_slope = positive_or_zero(surface, "Rms slope"),
                     .longest_wavelength = positive_or_zero(surface, "Longest wavelength"),
                     .shortest_wavelength = positive_or_zero(surface, "Shortest wavelength")};
  if (surface.is_changed("Hurst exponent"))
    finish.hurst = hurst_of(surface, context);
  return make_samples(Source::statistics, surface, context,
                      [&](const bem::Sample &sample) { return bem::generate(finish, sample); });
}

SurfaceSet sample_profile(const Parameters &surface, const SurfaceContext &context) {
  bem::ScanOptions options = read_options(surface, context.length_unit);
  options.size_x = 0; // that is the samples' own
  options.size_y = 0;
  const bem::Profile profile =
      on_behalf_of(surface, [&] { return bem::read_profile(surface.path("Profile"), options); });
  SurfaceSet set = make_samples(Source::profile, surface, context, [&](const bem::Sample &sample) {
    return bem::generate(profile, sample);
  });
  std::ranges::copy(profile.warnings, std::back_inserter(set.scans[0].warnings));
  return set;
}

SurfaceSet sample_summits(const Parameters &surface, const SurfaceContext &context) {
  for (const std::string &name : of_summits)
    if (!surface.is_set(name))
      surface.reject("Summit radius", fmt::format("Give a {} too.", name));
  const bem::Summits summits{surface.positive("Summit radius"), surface.positive("Summit density"),
                             surface.positive("Summit deviation")};
  return make_samples(Source::summits, surface, context,
                      [&](const bem::Sample &sample) { return bem::generate(summits, sample); });
}

} // namespace

std::vector<Parameter> surface_parameters() {
  return {
      {"File", "", "A scan in any format that asperity-bem reads."},
      {"Files", "", "Several scans of one face, pooled, with commas between them; * and ? work."},
      {"Size", "", "X or X, Y, for a file that states none. Resolution: 1000 um. Samples: chosen."},
      {"File unit", "", "For a file that states none: one unit, or lateral, height."},
      {"Layout", "auto", "Of a text file: auto, matrix or xyz."},
      {"Decimal", "auto", "A text file's decimal mark: auto, point or comma."},
      {"Channel", "", "Of a file with several."},
      {"Outliers", "", "Replace points this many deviations from their neighbours; try 8."},
      {"Fill", "false", "Interpolate missing points."},
      {"Against", "", "The other side's scan. It is mirrored and added."},
      {"Mirror", "", "Of Against: x, y, both or none. Default: x."},
      {"Crop", "", "ix, iy, nx, ny, in cells."},
      {"Level", "none", "Form removal: none, plane or quadric."},
      {"Resolution", "", "Random midpoint displacement with 2^n + 1 heights a side."},
      {"Hurst exponent", "0.7", "An expression in x, y, z; if it varies, rounded to 0.01."},
      {"Maximum height", "", "Its heights run from 0 to this; else 50 um."},
      {"Sq", "", "Samples with this rms height, of both faces together."},
      {"Ra", "", "Or with this mean absolute height. Two like faces have 1.41 times that of one."},
      {"Profile", "", "Or with the spectrum of this stylus trace."},
      {"Summit radius", "", "Or of round summits with this radius, of both faces together."},
      {"Summit density", "", "Their number per area."},
      {"Summit deviation", "", "The standard deviation of their heights."},
      {"Points", "256", "Of a sample: N or NX, NY."},
      {"Samples", "8", "How many are pooled."},
      {"Longest wavelength", "", "The roll-off. Default: a quarter of Size, or else 100 Sq."},
      {"Shortest wavelength", "", "Default: four cells."},
      {"Rms slope", "", "Is met by whichever of the wavelengths and the exponent is not set."},
      {"Seed", "1", "An expression in x, y, z, rounded down."}};
}

std::vector<bem::Surface> SurfaceSet::surfaces() const {
  std::vector<bem::Surface> all;
  all.reserve(scans.size());
  for (const bem::Scan &scan : scans)
    all.push_back(scan.surface);
  return all;
}

std::string surface_source(const Parameters &surface) {
  std::string found;
  for (const std::string &source : sources) {
    // A scan may be put in place of an example's generated surface.
    if (!surface.is_set(source) || (source == "Resolution" && !found.empty()))
      continue;
    if (!found.empty())
      surface.reject(
          source,
          fmt::format("The surface already comes from its {}. Keep one of the two.", found));
    found = source;
  }
  return found;
}

SurfaceSet read_surfaces(const Parameters &surface, const SurfaceContext &context) {
  const std::map<std::string, Source> kinds = {{"File", Source::scans},
                                               {"Files", Source::scans},
                                               {"Resolution", Source::midpoint_displacement},
                                               {"Sq", Source::statistics},
                                               {"Ra", Source::statistics},
                                               {"Profile", Source::profile},
                                               {"Summit radius", Source::summits}};
  const std::string source = surface_source(surface);
  if (source.empty())
    surface.reject(
        "File",
        "Name a scan, or set Ra, Sq, Profile, Summit radius or Resolution to generate a surface.");
  const Source kind = kinds.at(source);
  refuse_foreign_keys(surface, kind);
  if (kind == Source::scans)
    return read_scans(surface, context);
  if (kind == Source::midpoint_displacement)
    return displace_midpoints(surface, context);
  if (kind == Source::summits)
    return sample_summits(surface, context);
  return kind == Source::statistics ? sample_statistics(surface, context)
                                    : sample_profile(surface, context);
}

} // namespace asperity
