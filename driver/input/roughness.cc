#include "input/roughness.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

// The library declares these, with the others that hosts need.
const Key scan_file{"File"};
const Key profile_file{"Profile"};
const ExpressionKey hurst_exponent{{"Hurst exponent"}, "xyz"};
const ExpressionKey random_seed{{"Seed"}, "xyz"};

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

void announce(const SurfaceSet &set, const std::string &unit, Log &log) {
  const bool is_measured = set.source == SurfaceSet::Source::scans;
  for (std::size_t k = 0; k < set.scans.size(); ++k) {
    const bem::Scan &scan = set.scans[k];
    if (unit.empty() && !scan.unit.empty())
      log.warn(
          "Length unit is not set, so scans are converted to metres. Set it to the mesh's unit.");
    const bool tells_steps =
        is_measured || (k == 0 && set.source != SurfaceSet::Source::midpoint_displacement);
    for (const std::string &step : tells_steps ? scan.preparation : std::vector<std::string>())
      log.say(fmt::format("{}: {}", is_measured ? set.names[k] : scan.format, step));
    for (const std::string &warning : scan.warnings)
      log.warn(warning);
  }
}

void stretch(bem::Scan &scan, double factor) {
  bem::Grid grid = scan.surface.grid();
  grid.dx *= factor;
  grid.dy *= factor;
  scan.surface = {grid, {scan.surface.heights().begin(), scan.surface.heights().end()}};
}

} // namespace

Schema surface_schema() {
  Schema schema{.name = "Surface",
                .description = "The composite roughness: scans, or a surface from Ra, Sq, a "
                               "Profile, summits or a Resolution. A named "
                               "surface is used where its Where holds; the first such wins, and "
                               "the unnamed one covers the rest.",
                .naming = Schema::Naming::optional,
                .parameters = surface_parameters(),
                .paths = {scan_file.name, profile_file.name, "Against"},
                .path_lists = {"Files"}};
  schema.declare(height_factor, where_used);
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
  Zone zone{section.heading, section.values, surface_source(section.values).starts_with("File")};
  if (!zone.is_measured) {
    zone.hurst = section.get(hurst_exponent, {});
    zone.seed = section.get(random_seed, {});
  }
  announce(set_of(zone, {}), context.unit, log);
  return zone;
}

void Roughness::claim_memory(const Zone &zone, double cells) const {
  const double bytes = cells * (context.solved ? bytes_to_solve_a_cell : bytes_to_keep_a_cell);
  if (context.memory->claim({.repeated = bytes}))
    return;
  zone.values.reject(
      surface_source(zone.values),
      fmt::format("With a surface of {:.3g} cells{}, {}. {}", cells,
                  zone.sets.empty() ? ""
                                    : fmt::format(" in each of {} places", zone.sets.size() + 1),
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
        scan_file,
        fmt::format(
            "The law \"{}\" needs a surface. Name a scan, or set Ra, Sq, Profile, Summit radius "
            "or Resolution to generate one.",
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

const SurfaceSet &Roughness::set_of(const Zone &zone, const Vector3 &position) const {
  Variant variant{zone.hurst(position), std::floor(zone.seed(position))};
  if (zone.hurst.uses("xyz"))
    variant.hurst = std::round(hurst_steps * variant.hurst) / hurst_steps;
  if (zone.sets.contains(variant))
    return zone.sets.at(variant);

  const auto [hurst, seed] = variant;
  const std::string place = fmt::format("at ({:g})", fmt::join(position, ", "));
  if (hurst < 0 || hurst > 1)
    zone.hurst.origin.reject(fmt::format("It is {:g} {}. Keep it from 0 to 1.", hurst, place));
  if (std::abs(seed) > greatest_seed)
    zone.seed.origin.reject(fmt::format("It is {:g} {}. Keep it under 1e15.", seed, place));
  const auto claim = [&](double cells) { claim_memory(zone, cells); };
  return zone.sets.emplace(variant, read_surfaces(zone.values, {context.unit, hurst, seed, claim}))
      .first->second;
}

const SurfaceSet &Roughness::at(const Vector3 &position) const {
  return set_of(zone_at(position), position);
}

double Roughness::sq() const {
  const std::vector<bem::Scan> &scans = set_of(zones.at(0), {}).scans;
  double sum = 0;
  for (const bem::Scan &scan : scans)
    sum += statistics(scan.surface).sq;
  return sum / double(scans.size());
}

void Roughness::vary(const SurfaceVariation &variation) {
  for (Zone &zone : zones)
    for (auto &[variant, set] : zone.sets) {
      if (variation.only_scan) {
        const std::size_t kept = *variation.only_scan % set.scans.size();
        set = {set.source, {set.scans[kept]}, {set.names[kept]}};
      }
      if (set.source == SurfaceSet::Source::statistics)
        for (bem::Scan &scan : set.scans)
          stretch(scan, variation.wavelength_factor);
    }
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
    found.push_back(
        {zone.heading, set_of(zone, {}),
         zone.values.is_set(profile_file.name) ? zone.values.path(profile_file.name) : ""});
  return found;
}

} // namespace asperity::driver
