// A Surface that is generated: by midpoint displacement, or as samples of a finish.
#include "base/text.h"
#include "plugin/laws/surface_sources.h"

#include <asperity/bem/synthetic.h>

#include <algorithm>

namespace asperity::laws {
namespace {

using Source = SurfaceSet::Source;

constexpr int finest_resolution = 14, most_samples = 1000;

/// The samples of one seed are this far apart, so that the next seed shares none of them. The other
/// face's lie half way between.
constexpr std::uint64_t sample_stride = 1000003;

double hurst_of(const Parameters &surface, const SurfaceContext &context) {
  return context.hurst ? *context.hurst : surface.number("Hurst exponent");
}

std::int64_t seed_of(const Parameters &surface, const SurfaceContext &context) {
  return context.seed ? std::int64_t(*context.seed) : surface.integer("Seed", 0);
}

/// The window of every sample. `described` is a Finish, a Profile or Summits.
template <class Described>
bem::Sample read_window(const Described &described, const Parameters &surface,
                        const SurfaceContext &context) {
  const auto [size_x, size_y] = SurfaceLengths{surface, context.length_unit}.size();
  bem::Sample sample{.size_x = size_x, .size_y = size_y};
  if (fold(surface.text("Points")) == "auto")
    return on_behalf_of(surface, surface_source(surface),
                        [&] { return with_points(described, sample); });

  const std::string remedy =
      "Give auto, or whole numbers of at least 2, with at most 16385 x 16385 in all.";
  const std::vector<int> points = whole_numbers(surface, "Points", 1, 2, remedy);
  sample.nx = points.front();
  sample.ny = points.back();
  if (std::min(sample.nx, sample.ny) < 2 ||
      double(sample.nx) * sample.ny > double(bem::maximum_cells))
    surface.reject("Points", remedy);
  return sample;
}

template <class Described>
SurfaceSet make_samples(Source source, const Described &described, const Parameters &surface,
                        const SurfaceContext &context) {
  bem::Sample sample = read_window(described, surface, context);
  const int count = surface.integer("Samples", 1, most_samples);
  claim(context, double(count) * sample.nx * sample.ny);
  SurfaceSet set{source};
  for (int k = 0; k < count; ++k) {
    sample.seed = seed_of(surface, context) + k * sample_stride;
    set.scans.push_back(on_behalf_of(surface, surface_source(surface),
                                     [&] { return generate(described, sample); }));
    set.names.push_back(fmt::format("sample {}", k + 1));
  }
  return set;
}

void add_face_of_profile(bem::Scan &scan, const bem::Profile &profile, std::uint64_t seed) {
  const bem::Grid &grid = scan.surface.grid();
  const bem::Scan other = generate(profile, {grid.nx, grid.ny, grid.size_x(), grid.size_y(), seed});
  scan.surface = composite(scan.surface, other.surface);
  scan.states_unit = scan.states_unit || other.states_unit;
  scan.preparation.push_back(fmt::format("added the other face, {}; {}", other.format,
                                         fmt::join(other.preparation, "; ")));
  std::ranges::copy(profile.warnings, std::back_inserter(scan.warnings));
  std::ranges::copy(other.warnings, std::back_inserter(scan.warnings));
}

} // namespace

SurfaceSet displace_midpoints(const Parameters &surface, const SurfaceContext &context) {
  constexpr double micrometre_in_metres = 1e-6;
  const double micrometre =
      micrometre_in_metres / bem::metres(context.length_unit).value_or(micrometre_in_metres);
  const auto length = [&](const std::string &name, double papers) {
    return surface.is_set(name) ? SurfaceLengths{surface, context.length_unit}.length(name)
                                : papers * micrometre;
  };
  bem::MidpointSettings settings;
  settings.resolution = surface.integer("Resolution", 1, finest_resolution);
  settings.size = length("Size", settings.size);
  settings.maximum_height = length("Maximum height", settings.maximum_height);
  settings.hurst = hurst_of(surface, context);
  settings.seed = seed_of(surface, context);
  const bem::Level asked = read_level(surface);
  const bem::Level form = asked == bem::Level::automatic ? bem::Level::none : asked;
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

SurfaceSet sample_statistics(const Parameters &surface, const SurfaceContext &context) {
  const SurfaceLengths lengths{surface, context.length_unit};
  bem::Finish finish{.sq = lengths.height_of_both("Sq"),
                     .ra = lengths.height_of_both("Ra"),
                     .rms_slope = surface.is_set("Rms slope") ? surface.positive("Rms slope") : 0,
                     .longest_wavelength = lengths.length("Longest wavelength"),
                     .shortest_wavelength = lengths.length("Shortest wavelength")};
  if (surface.is_changed("Hurst exponent"))
    finish.hurst = hurst_of(surface, context);
  SurfaceSet set = make_samples(Source::statistics, finish, surface, context);
  const std::string name = surface_source(surface);
  for (bem::Scan &scan : set.scans)
    scan.preparation.insert(scan.preparation.begin(),
                            fmt::format("{} = {} gives {:.4g} {} for both faces together", name,
                                        surface.text(name), finish.sq + finish.ra,
                                        context.length_unit));
  return set;
}

SurfaceSet sample_profile(const Parameters &surface, const SurfaceContext &context) {
  bem::ScanOptions options = read_file_options(surface, context.length_unit);
  options.size_x = 0; // that is the samples' own
  options.size_y = 0;
  const auto read = [&](const std::string &name) {
    return on_behalf_of(surface, name,
                        [&] { return bem::read_profile(surface.path(name), options); });
  };
  const bem::Profile profile = read("Profile");
  SurfaceSet set = make_samples(Source::profile, profile, surface, context);
  std::ranges::copy(profile.warnings, std::back_inserter(set.scans[0].warnings));

  const auto other_profile = faces_a_file(surface) ? std::optional(read("Against")) : std::nullopt;
  const std::optional<double> other_ra = SurfaceLengths{surface, context.length_unit}.other_ra();
  std::uint64_t seed = seed_of(surface, context) + sample_stride / 2;
  for (bem::Scan &scan : set.scans) {
    on_behalf_of(surface, "Against", [&] {
      if (options.against_same)
        add_like_face(scan);
      if (other_profile)
        add_face_of_profile(scan, *other_profile, seed);
      if (other_ra)
        add_face_of_ra(scan, *other_ra, seed);
    });
    seed += sample_stride;
  }
  return set;
}

SurfaceSet sample_summits(const Parameters &surface, const SurfaceContext &context) {
  for (const char *name : {"Summit density", "Summit deviation"})
    if (!surface.is_set(name))
      surface.reject("Summit radius", fmt::format("Give a {} too.", name));
  const SurfaceLengths lengths{surface, context.length_unit};
  const bem::Summits summits{lengths.length("Summit radius"), lengths.density("Summit density"),
                             lengths.length("Summit deviation")};
  return make_samples(Source::summits, summits, surface, context);
}

} // namespace asperity::laws
