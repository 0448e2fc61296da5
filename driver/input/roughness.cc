#include "input/roughness.h"

#include "base/fail.h"
#include "base/text.h"

namespace asperity::driver {
namespace {

bem::Scan read_file(const Section &section, const std::string &unit, Log &log) {
  bem::ScanOptions options{unit};
  read_unit_and_size(section, "File unit", "Size", options);
  options.layout = bem::Layout(section.choice("Layout", {"auto", "matrix", "xyz"}));
  options.decimal = bem::Decimal(section.choice("Decimal", {"auto", "point", "comma"}));
  options.level = bem::Level(section.choice("Level", {"none", "plane", "quadric"}));
  options.fill = section.flag("Fill");
  if (section.is_set("Channel"))
    options.channel = section.integer("Channel", 0);
  if (section.is_set("Outliers"))
    options.outlier_threshold = section.positive("Outliers");
  if (section.is_set("Against"))
    options.against = section.path("Against");
  if (section.is_set("Crop")) {
    const auto box = section.numbers("Crop", 4, 4);
    for (const double count : box)
      if (count != std::floor(count) || count < 0 || count > 1e9)
        section.reject("Crop", "Give ix, iy, nx, ny in whole cells.");
    options.crop = {int(box[0]), int(box[1]), int(box[2]), int(box[3])};
  }
  bem::Scan scan = [&] {
    try {
      return bem::read_scan(section.path("File"), options);
    } catch (const InputError &error) {
      fail("{}: File: {}", section.place("File"), error.what());
    }
  }();
  if (!scan.has_size)
    section.reject("File", fmt::format("This {} states no size. Set Size in the same subsection.",
                                       scan.format));
  if (unit.empty() && !scan.unit.empty())
    log.warn(
        "Length unit is not set, so scans are converted to metres. Set it to the mesh's unit.");
  for (const std::string &step : scan.preparation)
    log.say(fmt::format("{}: {}", section.path("File").string(), step));
  for (const std::string &warning : scan.warnings)
    log.warn(warning);
  for (const char *key : {"Resolution", "Hurst exponent", "Maximum height", "Seed"})
    if (section.is_changed(key))
      log.warn(fmt::format("{}: the surface comes from its File, so Resolution, Hurst exponent, "
                           "Maximum height and Seed are not used.",
                           section.place("File")));
  return scan;
}

bem::MidpointSettings read_generator(const Section &section, const std::string &unit) {
  for (const char *key :
       {"File unit", "Layout", "Decimal", "Channel", "Outliers", "Fill", "Against", "Crop"})
    if (section.is_changed(key))
      section.reject(key, "It applies to a File, and this surface is generated. Remove it.");
  const double micrometre = 1e-6 / bem::metres(unit).value_or(1e-6);
  bem::MidpointSettings settings;
  settings.resolution = section.integer("Resolution", 1, 14);
  settings.size = section.is_set("Size") ? section.positive("Size") : 1000 * micrometre;
  settings.maximum_height =
      section.is_set("Maximum height") ? section.positive("Maximum height") : 50 * micrometre;
  return settings;
}

} // namespace

void read_unit_and_size(const Section &section, const std::string &unit_key,
                        const std::string &size_key, bem::ScanOptions &options) {
  if (section.is_set(unit_key)) {
    const auto units = split(section.text(unit_key), ",");
    if (units.size() > 2 || !bem::metres(units.front()) || !bem::metres(units.back()))
      section.reject(unit_key, "Give one or two of m, mm, um and nm.");
    options.lateral_unit = units.front();
    options.height_unit = units.back();
  }
  if (section.is_set(size_key)) {
    const auto size = section.numbers(size_key, 1, 2);
    if (size.front() <= 0 || size.back() <= 0)
      section.reject(size_key, "Give lengths above 0.");
    options.size_x = size[0];
    options.size_y = size.size() > 1 ? size[1] : 0;
  }
}

Roughness::Roughness(const Section &interface, const std::string &unit, Log &log) : unit(unit) {
  for (const Section *section : interface.all("Surface")) {
    if (section->name.empty() && section->changes().empty())
      continue;
    if (section->name.empty() == section->is_set("Where"))
      section->reject("Where", "Give it to each named Surface, and not to the unnamed one.");
    Region &region = regions.emplace_back(Region{section});
    if (section->is_set("File"))
      region.scans.emplace(std::pair{0, 0}, read_file(*section, unit, log));
    else if (section->is_set("Resolution")) {
      region.generator = read_generator(*section, unit);
      region.hurst = Expression(*section, "Hurst exponent", {}, "xyz");
      region.seed = Expression(*section, "Seed", {}, "xyz");
    } else
      section->reject("File", "Name a scan, or set Resolution to generate a surface.");
  }
}

void Roughness::bind(const Constants &constants) {
  for (Region &region : regions) {
    region.where = Expression(*region.section, "Where", constants, "xyz");
    region.scale = Expression(*region.section, "Height scale", constants, "xyz");
  }
}

const Roughness::Region &Roughness::region(const Vector3 &position) const {
  for (const Region &candidate : regions)
    if (candidate.where(position) != 0)
      return candidate;
  if (regions[0].where)
    regions[0].section->reject(
        "Where", fmt::format("No surface covers ({:g}). Widen a Where, or add an unnamed Surface "
                             "for the rest.",
                             fmt::join(position, ", ")));
  return regions[0];
}

const bem::Scan &Roughness::scan(const Region &region, const Vector3 &position) const {
  double hurst = region.hurst(position);
  hurst = region.hurst.uses("xyz") ? std::round(100 * hurst) / 100 : hurst;
  const double seed = std::floor(region.seed(position));
  if (const auto known = region.scans.find({hurst, seed}); known != region.scans.end())
    return known->second;
  const std::string where = fmt::format("at ({:g})", fmt::join(position, ", "));
  if (hurst < 0 || hurst > 1)
    region.section->reject("Hurst exponent",
                           fmt::format("It is {:g} {}. Keep it from 0 to 1.", hurst, where));
  if (std::abs(seed) > 1e15)
    region.section->reject("Seed", fmt::format("It is {:g} {}. Keep it under 1e15.", seed, where));
  bem::MidpointSettings settings = region.generator;
  settings.hurst = hurst;
  settings.seed = std::int64_t(seed);
  const auto form = bem::Level(region.section->choice("Level", {"none", "plane", "quadric"}));
  bem::Scan made{level(generate(settings), form),
                 fmt::format("midpoint displacement, Hurst exponent {:g}, seed {}", hurst, seed),
                 unit};
  if (form != bem::Level::none)
    made.preparation.push_back("levelled by a " + fold(region.section->text("Level")));
  return region.scans.emplace(std::pair{hurst, seed}, std::move(made)).first->second;
}

const bem::Scan &Roughness::at(const Vector3 &position) const {
  return scan(region(position), position);
}

double Roughness::height_scale(const Vector3 &position) const {
  const Region &found = region(position);
  const double scale = found.scale(position);
  if (scale <= 0)
    found.section->reject("Height scale", fmt::format("It is {:g} at ({:g}). Keep it above 0.",
                                                      scale, fmt::join(position, ", ")));
  return scale;
}

const bem::Scan &Roughness::main() const { return *surfaces().at(0).second; }

std::vector<std::pair<const Section *, const bem::Scan *>> Roughness::surfaces() const {
  std::vector<std::pair<const Section *, const bem::Scan *>> found;
  found.reserve(regions.size());
  for (const Region &region : regions)
    found.emplace_back(region.section, &scan(region, {}));
  return found;
}

} // namespace asperity::driver
