// A wrong unit makes a roughness a thousand times too high or too low. Machined faces have an Sq of
// 0.01 to 50 um, and their joints measure 1 mm to 1 m, so the ratio of the two tells.
#include "physics/roughness_check.h"

namespace asperity::driver {
namespace {

/// Of Sq to the joint's extent. Above the first, a joint holds too few summits to have a law. The
/// second is too much for a face that is also rougher than any sand casting.
constexpr double greatest_ratio = 1e-2, greatest_ratio_if_coarse = 2e-3;
constexpr double coarse_metres = 1e-4;

/// Below this ratio, no face is as flat as it is smooth.
constexpr double least_ratio = 1e-7;

/// Profilometers see windows of these widths, in metres.
constexpr double narrowest_window = 5e-6, widest_window = 30e-3;

double extent_of(const Joint &joint, const Space &space) {
  Box box;
  for (const Connection::SideNode &node : joint.connection->nodes)
    box.add(node.position);
  return space.is_axisymmetric() ? std::max(box.diagonal(), 2 * box.high[0]) : box.diagonal();
}

struct Roughest {
  double sq = 0;
  Vector3 position{};
};

Roughest find_roughest(const Joint &joint) {
  const Interface &interface = joint.interface();
  std::map<const SurfaceSet *, double> sq_of_set;
  Roughest roughest;
  for (std::size_t k = 0; k < interface.points().size(); ++k) {
    const Vector3 &position = interface.points()[k].position;
    const SurfaceSet &set = joint.input.roughness.at(position);
    if (!sq_of_set.contains(&set))
      sq_of_set[&set] = statistics(set.scans.front().surface).sq;
    const double sq = sq_of_set.at(&set) * interface.height_scale(k);
    if (sq > roughest.sq)
      roughest = {sq, position};
  }
  return roughest;
}

/// A file that states no unit is taken in the model's. Its window tells if that is the wrong one.
void check_unitless_windows(const Joint &joint, const std::string &unit, double extent) {
  const double metres = bem::metres(unit).value_or(0);
  for (const Roughness::Listed &listed : joint.input.roughness.surfaces()) {
    if (listed.set.source != SurfaceSet::Source::scans || listed.values.is_set("Size"))
      continue;
    const bem::Scan &scan = listed.set.scans.front();
    const double width = std::max(scan.surface.grid().size_x(), scan.surface.grid().size_y());
    const bool is_too_wide = width * metres > widest_window && width > extent;
    if (!scan.states_unit && (is_too_wide || width * metres < narrowest_window))
      listed.values.reject(
          surface_source(listed.values),
          fmt::format("It states no unit. In the model's, it is {0:.3g} {1} wide, and {2} measures "
                      "{3:.3g} {1}. Set its File unit: m, mm, um or nm.",
                      width, unit, joint.input.heading.title(), extent));
  }
}

} // namespace

void check_roughness(const Joint &joint, const Case &input, double model_size, Log &log) {
  if (!joint.input.checks_roughness || !input.laws.type(joint.input.law).needs_surface)
    return;
  const auto [sq, position] = find_roughest(joint);
  if (sq == 0)
    return;
  // A model without a unit may be a thought experiment, such as a thin rod, and is held to less.
  const bool has_unit = !input.units.length.empty();
  const double extent = has_unit ? extent_of(joint, input.space) : model_size;
  if (has_unit)
    check_unitless_windows(joint, input.units.length, extent);
  const std::string unit = has_unit ? " " + input.units.length : "";
  const std::string finding =
      fmt::format("gives an Sq of {0:.3g}{1}, and {2} measures {3:.3g}{1} across", sq, unit,
                  has_unit ? joint.input.heading.title() : "the model", extent);
  const Origin source = joint.input.roughness.source_at(position);

  const bool is_coarse = sq * bem::metres(input.units.length).value_or(0) > coarse_metres;
  if (sq > extent * (is_coarse ? greatest_ratio_if_coarse : greatest_ratio))
    source.reject(fmt::format(
        "It {}. Such a roughness cannot belong to it: check the surface's unit and "
        "the Length unit. If both are right, set Check roughness = false in the Interface.",
        finding));
  if (sq < extent * least_ratio)
    log.warn(
        fmt::format("{} {}. That is very smooth: check the surface's unit and the Length unit.",
                    source.subject(), finding));
}

} // namespace asperity::driver
