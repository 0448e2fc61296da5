#include "input/roughness.h"

#include "input/section.h"

#include <algorithm>
#include <regex>

namespace asperity::driver {
namespace {

// The library declares these, with the others that hosts need.
const Key scan_file{"File"};
const Key profile_file{"Profile"};
const Key other_face{"Against"};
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

void announce(const SurfaceSet &set, Log &log) {
  const bool is_measured = set.source == SurfaceSet::Source::scans;
  for (std::size_t k = 0; k < set.scans.size(); ++k) {
    const bem::Scan &scan = set.scans[k];
    const bool tells_steps =
        is_measured || (k == 0 && set.source != SurfaceSet::Source::midpoint_displacement);
    for (const std::string &step : tells_steps ? scan.preparation : std::vector<std::string>())
      log.say(fmt::format("{}: {}", is_measured ? set.names[k] : scan.format, step));
    for (const std::string &warning : scan.warnings)
      log.warn(warning);
  }
}

bool is_blank(const Section &surface) {
  return std::ranges::all_of(surface.schema.parameters, [&](const Parameter &parameter) {
    return asks_for_nothing(surface.values, parameter.name);
  });
}

/// The parameter that a surface's number of cells comes from.
std::string cause_of_size(const Parameters &surface) {
  for (const char *name : {"Points", "Samples"})
    if (surface.is_changed(name))
      return name;
  return surface_source(surface);
}

/// Numbers in this range are those of drawings, in micrometres.
constexpr double finest_drawn_height = 0.012, coarsest_drawn_height = 50;

Question height_question(const Section &surface, const Heading &interface, const std::string &name,
                         const std::string &model_unit) {
  std::string typed = surface.values.text(name);
  if (std::regex_match(typed, std::regex("[0-9]+,[0-9]+"))) // a decimal comma
    std::ranges::replace(typed, ',', '.');
  const std::vector<std::string> numbers = words(typed, ", \t");
  const double first = parse_number(numbers.front()).value_or(0);
  const std::string unit = model_unit.empty() ? "mm" : model_unit;
  const bool is_as_drawn = first >= finest_drawn_height && first <= coarsest_drawn_height;
  const std::string likely_unit = is_as_drawn ? "um" : unit;
  return {{interface, surface.heading},
          name,
          fmt::format("{0} {2}, {1} {2}", numbers.front(), numbers.back(), likely_unit),
          fmt::format("Give each face's own {}, with a decimal point and its unit: um, or uin for "
                      "microinches. If {} {} is that of "
                      "both together, write \"{} {}, 0\".",
                      name, numbers.front(), unit, numbers.front(), unit),
          surface.values.place(name)};
}

Question other_face_question(const Section &surface, const Heading &interface) {
  return {{interface, surface.heading},
          other_face.name,
          "same",
          "A scan shows one face, and the joint has two. Name the other's scan, or give same for a "
          "like finish, its Ra such as 1.6 um, or smooth."};
}

/// Lets the rest of the case be checked while a surface cannot be made.
SurfaceSet stand_in_surface() {
  const bem::Scan scan{bem::Surface({2, 2, 1, 1}, {0, 1, 1, 0})};
  return {SurfaceSet::Source::midpoint_displacement, {scan}, {"stand-in"}};
}

void stretch(bem::Scan &scan, double factor) {
  bem::Grid grid = scan.surface.grid();
  grid.dx *= factor;
  grid.dy *= factor;
  scan.surface = {grid,
                  {scan.surface.heights().begin(), scan.surface.heights().end()},
                  scan.surface.repetition()};
}

} // namespace

Schema surface_schema() {
  Schema schema{.name = "Surface",
                .description = "The roughness of both faces: scans, or a surface from Ra, Sq, a "
                               "Profile, summits or a Resolution. A named "
                               "surface is used where its Where holds; the first such wins, and "
                               "the unnamed one covers the rest.",
                .naming = Schema::Naming::optional,
                .parameters = surface_parameters(),
                .paths = {scan_file.name, profile_file.name, other_face.name},
                .path_lists = {"Files"},
                .paths_if = {{other_face.name, faces_a_file}}};
  schema.declare(height_factor, where_used);
  return schema;
}

Roughness::Roughness(const Section &interface, Context given, Questions &questions, Log &log)
    : context(std::move(given)) {
  for (const Section *section : interface.all("Surface"))
    if (!section->heading.name.empty() || !is_blank(*section))
      zones.push_back(read_zone(*section, interface.heading, questions, log));
}

/// Returns whether the surface cannot be made without an answer.
bool Roughness::ask_about_lengths(const Section &section, const Heading &interface,
                                  Questions &questions) const {
  bool has_bare = false;
  for (const char *name : {"Ra", "Sq"})
    if (has_bare_height(section.values, name)) {
      questions.add(height_question(section, interface, name, context.unit));
      has_bare = true;
    }
  const std::string with_unit = value_with_unit(section.values);
  const bool lacks_unit = context.unit.empty() && context.asks && (has_bare || !with_unit.empty());
  if (lacks_unit)
    questions.need_length_unit(has_bare ? "Ra and Sq carry a unit" : with_unit + " carries a unit");
  return has_bare || lacks_unit;
}

Roughness::Zone Roughness::read_zone(const Section &section, const Heading &interface,
                                     Questions &questions, Log &log) const {
  if (section.heading.name.empty() == section.is_set(where_used))
    section.reject(where_used, "Give it to each named Surface, and not to the unnamed one.");
  Zone zone{section.heading, section.values, surface_source(section.values).starts_with("File")};
  if (!zone.is_measured) {
    zone.hurst = section.get(hurst_exponent, {});
    zone.seed = section.get(random_seed, {});
  }
  const bool carries_units = !value_with_unit(section.values).empty();
  zone.unit = context.unit.empty() && carries_units ? "m" : context.unit;
  if (context.solved && lacks_other_face(section.values))
    questions.add(other_face_question(section, interface));
  if (ask_about_lengths(section, interface, questions)) {
    zone.hurst = {};
    zone.seed = {};
    zone.sets.emplace(Variant(), stand_in_surface());
    return zone;
  }

  const SurfaceSet &set = set_of(zone, {});
  if (context.unit.empty() && context.asks && set.scans.front().states_unit)
    questions.need_length_unit(
        fmt::format("{} states its unit", section.values.text(surface_source(section.values))));
  else
    announce(set, log);
  return zone;
}

void Roughness::claim_memory(const Zone &zone, double cells) const {
  const double bytes = cells * (context.solved ? bytes_to_solve_a_cell : bytes_to_keep_a_cell);
  if (context.memory->claim({.repeated = bytes}))
    return;
  const bool has_samples = !zone.is_measured && surface_source(zone.values) != "Resolution";
  const char *fewer = has_samples ? "Lower Points or Samples, or let fewer surfaces differ."
                                  : "Lower it, or let fewer surfaces differ.";
  const char *remedy = zone.is_measured ? "Crop the scan." : fewer;
  zone.values.reject(cause_of_size(zone.values),
                     fmt::format("With a surface of {:.3g} cells{}, {}. {}", cells,
                                 zone.sets.empty()
                                     ? ""
                                     : fmt::format(" in each of {} places", zone.sets.size() + 1),
                                 context.memory->shortfall(), remedy));
}

void Roughness::bind(const Section &interface, const Constants &constants) {
  for (Zone &zone : zones) {
    const Section &section = interface.child(zone.heading.title());
    zone.where = section.get(where_used, constants);
    zone.scale = section.get(height_factor, constants);
  }
}

void Roughness::require_surface(const Section &interface, const std::string &law,
                                Questions &questions) {
  if (!empty())
    return;
  const Section &surface = interface.child("Surface");
  questions.add({{interface.heading, surface.heading},
                 "Ra",
                 "0.8 um, 0.8 um",
                 fmt::format("The law \"{}\" needs a surface. Give each face's Ra, or in its place "
                             "a scan's File with Against, or Sq, Profile, Summit radius or "
                             "Resolution.",
                             law)});
  if (context.unit.empty())
    questions.need_length_unit("Ra and Sq carry a unit");
  zones.push_back({surface.heading, surface.values});
  zones.back().sets.emplace(Variant(), stand_in_surface());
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
  return zone.sets.emplace(variant, read_surfaces(zone.values, {zone.unit, hurst, seed, claim}))
      .first->second;
}

const SurfaceSet &Roughness::at(const Vector3 &position) const {
  return set_of(zone_at(position), position);
}

Origin Roughness::source_at(const Vector3 &position) const {
  const Parameters &values = zone_at(position).values;
  const std::string source = surface_source(values);
  return {values.place(source), source, values.text(source)};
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
    found.push_back({zone.heading, set_of(zone, {}), zone.values, zone.unit});
  return found;
}

} // namespace asperity::driver
