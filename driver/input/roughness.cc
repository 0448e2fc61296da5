#include "input/roughness.h"

#include "input/scan_keys.h"

namespace asperity::driver {
namespace {

const PathKey scan_file{{"File", "", "A scan in any format that asperity-bem reads."}};
const ListKey scan_size{
    {"Size", "", "X or X, Y, for a file that states none. Generated: 1000 um."}, 1, 2};
const NumberKey generated_size{scan_size, Range::positive};
const TextKey file_unit{
    {"File unit", "", "For a file that states none: one unit, or lateral, height."}};
const ChoiceKey<bem::Layout> layout{
    {"Layout", "auto", "Of a text file: auto, matrix or xyz."},
    {{"auto", bem::Layout::automatic}, {"matrix", bem::Layout::matrix}, {"xyz", bem::Layout::xyz}}};
const ChoiceKey<bem::Decimal> decimal{
    {"Decimal", "auto", "A text file's decimal mark: auto, point or comma."},
    {{"auto", bem::Decimal::automatic},
     {"point", bem::Decimal::point},
     {"comma", bem::Decimal::comma}}};
const IntegerKey channel{{"Channel", "", "Of a Gwyddion file with several."}};
const NumberKey outliers{
    {"Outliers", "", "Replace points this many deviations from their neighbours; try 8."},
    Range::positive};
const FlagKey fills{{"Fill", "false", "Interpolate missing points."}};
const PathKey against{{"Against", "", "The other side's scan. It is mirrored in x and added."}};
const ListKey crop_box{{"Crop", "", "ix, iy, nx, ny, in cells."}, 4, 4};
const ChoiceKey<bem::Level> form{
    {"Level", "none", "Form removal: none, plane or quadric."},
    {{"none", bem::Level::none}, {"plane", bem::Level::plane}, {"quadric", bem::Level::quadric}}};
const IntegerKey resolution{
    {"Resolution", "", "Random midpoint displacement with 2^n + 1 heights a side."}, 1, 14};
const ExpressionKey hurst_exponent{
    {"Hurst exponent", "0.7", "An expression in x, y, z; if it varies, rounded to 0.01."}, "xyz"};
const NumberKey maximum_height{
    {"Maximum height", "", "Generated heights run from 0 to this; else 50 um."}, Range::positive};
const ExpressionKey random_seed{{"Seed", "1", "An expression in x, y, z, rounded down."}, "xyz"};
const ExpressionKey height_factor{
    {"Height scale", "1", "An expression in x, y, z that multiplies the heights."}, "xyz"};
const ExpressionKey where_used{
    {"Where", "", "For a named surface: an expression in x, y, z, such as x > 0."}, "xyz"};

/// The bytes for each cell of a surface: measured at the micro solver's peak, and the heights
/// alone.
constexpr double bytes_to_solve_a_cell = 90;
constexpr double bytes_to_keep_a_cell = 8;

/// A Hurst exponent that varies is rounded to this many steps, so that points share surfaces.
constexpr double hurst_steps = 100;

/// Doubles hold every whole number up to about this.
constexpr double greatest_seed = 1e15;

std::array<int, 4> read_crop(const Section &section) {
  const std::vector<double> box = section.get(crop_box);
  for (const double count : box)
    if (count != std::floor(count) || count < 0 || count > std::numeric_limits<int>::max())
      section.reject(crop_box, "Give ix, iy, nx, ny in whole cells.");
  return {int(box[0]), int(box[1]), int(box[2]), int(box[3])};
}

bem::Scan read_prepared_scan(const Section &section, const std::string &unit) {
  bem::ScanOptions options = read_scan_options(section, file_unit, scan_size, unit);
  options.layout = section.get(layout);
  options.decimal = section.get(decimal);
  options.level = section.get(form);
  options.fill = section.get(fills);
  options.channel = section.find(channel).value_or(options.channel);
  options.outlier_threshold = section.find(outliers).value_or(0);
  options.against = section.find(against).value_or("");
  if (section.is_set(crop_box))
    options.crop = read_crop(section);
  try {
    return bem::read_scan(section.get(scan_file), options);
  } catch (const InputError &error) {
    fail("{}: {}", section.origin(scan_file).subject(), error.what());
  }
}

bem::Scan read_measured(const Section &section, const std::string &unit, Log &log) {
  bem::Scan scan = read_prepared_scan(section, unit);
  if (!scan.has_size)
    section.reject(
        scan_file,
        fmt::format("This {} states no size. Set Size in the same subsection.", scan.format));
  if (unit.empty() && !scan.unit.empty())
    log.warn(
        "Length unit is not set, so scans are converted to metres. Set it to the mesh's unit.");
  for (const std::string &step : scan.preparation)
    log.say(fmt::format("{}: {}", section.get(scan_file).string(), step));
  for (const std::string &warning : scan.warnings)
    log.warn(warning);
  for (const Key &key : std::vector<Key>{resolution, hurst_exponent, maximum_height, random_seed})
    if (section.is_changed(key))
      log.warn(fmt::format("{}: the surface comes from its File, so Resolution, Hurst exponent, "
                           "Maximum height and Seed are not used.",
                           section.origin(scan_file).place));
  return scan;
}

bem::MidpointSettings read_generator(const Section &section, const std::string &unit) {
  for (const Key &key :
       std::vector<Key>{file_unit, layout, decimal, channel, outliers, fills, against, crop_box})
    if (section.is_changed(key))
      section.reject(key, "It applies to a File, and this surface is generated. Remove it.");
  constexpr double micrometre_in_metres = 1e-6;
  const double micrometre = micrometre_in_metres / bem::metres(unit).value_or(micrometre_in_metres);
  bem::MidpointSettings settings; // the paper's, in micrometres
  settings.resolution = section.get(resolution);
  settings.size = section.find(generated_size).value_or(settings.size * micrometre);
  settings.maximum_height =
      section.find(maximum_height).value_or(settings.maximum_height * micrometre);
  return settings;
}

} // namespace

Schema surface_schema() {
  Schema schema{
      "Surface",
      "The composite roughness: a File, or a Resolution to generate one. A named surface is "
      "used where its Where holds; the first such wins, and the unnamed one covers the rest.",
      Schema::Naming::optional};
  schema.declare(scan_file, scan_size, file_unit, layout, decimal, channel, outliers, fills,
                 against, crop_box, form, resolution, hurst_exponent, maximum_height, random_seed,
                 height_factor, where_used);
  return schema;
}

Roughness::Roughness(const Section &interface, Context given, Log &log)
    : context(std::move(given)) {
  for (const Section *section : interface.all("Surface"))
    if (!section->heading.name.empty() || !section->changes().empty())
      zones.push_back(read_zone(*section, log));
}

Roughness::Zone Roughness::read_zone(const Section &section, Log &log) const {
  if (section.heading.name.empty() == section.is_set(where_used))
    section.reject(where_used, "Give it to each named Surface, and not to the unnamed one.");
  if (section.is_set(scan_file)) {
    Zone zone{section.heading, section.origin(scan_file), true};
    bem::Scan measured = read_measured(section, context.unit, log);
    claim_memory(zone, double(measured.surface.grid().cells()));
    zone.scans.emplace(Variant{}, std::move(measured));
    return zone;
  }
  if (!section.is_set(resolution))
    section.reject(scan_file, "Name a scan, or set Resolution to generate a surface.");
  Zone zone{section.heading, section.origin(resolution)};
  zone.generator = read_generator(section, context.unit);
  zone.level = section.get(form);
  zone.hurst = section.get(hurst_exponent, {});
  zone.seed = section.get(random_seed, {});
  return zone;
}

void Roughness::claim_memory(const Zone &zone, double cells) const {
  const double bytes = cells * (context.solved ? bytes_to_solve_a_cell : bytes_to_keep_a_cell);
  if (context.memory->claim({.repeated = bytes}))
    return;
  zone.source.reject(fmt::format(
      "With a surface of {:.3g} cells{}, {}. {}", cells,
      zone.scans.empty() ? "" : fmt::format(" in each of {} places", zone.scans.size() + 1),
      context.memory->shortfall(),
      zone.is_measured ? "Crop the scan." : "Lower it, or let fewer surfaces differ."));
}

void Roughness::bind(const Section &interface, const Constants &constants) {
  for (Zone &zone : zones) {
    const Section &section = interface.child(zone.heading.title());
    zone.where = section.get(where_used, constants);
    zone.scale = section.get(height_factor, constants);
  }
}

void Roughness::require_surface(const Section &interface, const std::string &law) const {
  if (empty())
    interface.child("Surface").reject(
        scan_file, fmt::format("The law \"{}\" needs a surface. Name a scan, or set Resolution to "
                               "generate one.",
                               law));
}

const Roughness::Zone &Roughness::zone_at(const Vector3 &position) const {
  for (const Zone &candidate : zones)
    if (candidate.where(position) != 0)
      return candidate;
  const Zone &first = zones.at(0);
  if (first.where)
    first.where.origin.reject(fmt::format(
        "No surface covers ({:g}). Widen a Where, or add an unnamed Surface for the rest.",
        fmt::join(position, ", ")));
  return first;
}

const bem::Scan &Roughness::scan(const Zone &zone, const Vector3 &position) const {
  Variant variant{zone.hurst(position), std::floor(zone.seed(position))};
  if (zone.hurst.uses("xyz"))
    variant.hurst = std::round(hurst_steps * variant.hurst) / hurst_steps;
  if (!zone.scans.contains(variant))
    zone.scans.emplace(variant, generate(zone, variant, position));
  return zone.scans.at(variant);
}

bem::Scan Roughness::generate(const Zone &zone, const Variant &variant,
                              const Vector3 &position) const {
  const auto [hurst, seed] = variant;
  const std::string place = fmt::format("at ({:g})", fmt::join(position, ", "));
  if (hurst < 0 || hurst > 1)
    zone.hurst.origin.reject(fmt::format("It is {:g} {}. Keep it from 0 to 1.", hurst, place));
  if (std::abs(seed) > greatest_seed)
    zone.seed.origin.reject(fmt::format("It is {:g} {}. Keep it under 1e15.", seed, place));
  const double side = std::ldexp(1, zone.generator.resolution) + 1;
  claim_memory(zone, side * side);

  bem::MidpointSettings settings = zone.generator;
  settings.hurst = hurst;
  settings.seed = std::int64_t(seed);
  bem::Scan made{level(bem::generate(settings), zone.level),
                 fmt::format("midpoint displacement, Hurst exponent {:g}, seed {}", hurst, seed),
                 context.unit};
  if (zone.level != bem::Level::none)
    made.preparation.emplace_back(zone.level == bem::Level::plane ? "levelled by a plane"
                                                                  : "levelled by a quadric");
  return made;
}

const bem::Scan &Roughness::at(const Vector3 &position) const {
  return scan(zone_at(position), position);
}

double Roughness::height_scale(const Vector3 &position) const {
  const Zone &zone = zone_at(position);
  const double scale = zone.scale(position);
  if (scale <= 0)
    zone.scale.origin.reject(
        fmt::format("It is {:g} at ({:g}). Keep it above 0.", scale, fmt::join(position, ", ")));
  return scale;
}

std::vector<Roughness::Listed> Roughness::surfaces() const {
  std::vector<Listed> found;
  found.reserve(zones.size());
  for (const Zone &zone : zones)
    found.push_back({zone.heading, scan(zone, {}), zone.is_measured});
  return found;
}

} // namespace asperity::driver
