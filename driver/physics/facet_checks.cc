// The sag is how far the faces, once smoothed, may still stray from the true ones. It acts as form
// error.
#include "physics/facet_checks.h"

namespace asperity::driver {
namespace {

/// Faceting matters once its sag passes this share of Sq.
constexpr double tolerable_sag_in_sq = 0.2;
/// Or once it changes the pressure by this share of the mean.
constexpr double tolerable_ripple = 0.05;
/// A ripple as long as a face meets about the compliance of this share of the face's size.
constexpr double rippled_depth = 0.5;
/// A meshed gap is drawn if it passes this many sags, and this share of a face's size.
constexpr double sags_in_a_drawn_gap = 2;
constexpr double least_drawn_gap = 1e-5;
/// An Initial gap within this share of the drawn one stands in for it.
constexpr double same_gap = 0.1;

double sq_of(const Joint &joint) {
  const Roughness &roughness = joint.input.roughness;
  return roughness.empty() ? 0 : roughness.sq();
}

std::string faceting_warning(const Joint &joint, const IntegrationPoint &worst,
                             const std::string &comparison) {
  const char *remedy = worst.has_flat_facets ? "mesh them finer, or with curved second-order cells"
                                             : "mesh them finer";
  return fmt::format(
      "{}: the curved faces sag by about {:.2g} between their nodes, {}, and this "
      "faceting acts as form error. If the true faces conform, set Conforming = true "
      "and give any gap as Initial gap; otherwise {}.",
      joint.input.heading.title(), worst.sag, comparison, remedy);
}

/// Where the faces can touch first.
std::optional<std::string> sag_against_roughness(const Joint &joint) {
  const std::vector<IntegrationPoint> &points = joint.interface().points();
  double nearest = HUGE_VAL;
  for (const IntegrationPoint &point : points)
    nearest = std::min(nearest, point.initial_gap);
  const IntegrationPoint *worst = nullptr;
  for (const IntegrationPoint &point : points)
    if (point.initial_gap - nearest <= 2 * point.sag &&
        (worst == nullptr || point.sag > worst->sag))
      worst = &point;

  const double sq = sq_of(joint);
  if (sq == 0 || worst == nullptr || worst->sag <= tolerable_sag_in_sq * sq)
    return std::nullopt;
  return faceting_warning(joint, *worst, fmt::format("against an Sq of {:.2g}", sq));
}

void warn_of_dropped_gap(const Joint &joint, Log &log) {
  double area = 0;
  double drawn = 0;
  double given = 0;
  for (const IntegrationPoint &point : joint.interface().points()) {
    const double least =
        std::max(sags_in_a_drawn_gap * point.sag, least_drawn_gap * point.face_size);
    const bool is_stated = std::abs(point.initial_gap - point.meshed_gap) <=
                           same_gap * std::abs(point.meshed_gap) + point.sag;
    if (std::abs(point.meshed_gap) <= least || is_stated)
      continue;
    area += point.weight;
    drawn += point.weight * point.meshed_gap;
    given += point.weight * point.initial_gap;
  }
  if (area > 0)
    log.warn(fmt::format(
        "{}: the faces are drawn with {} of about {:.3g} over {:.0f} % of the joint, and "
        "Conforming "
        "= true drops it: the gap there is {:.3g}. To keep it, set Conforming = false, or Initial "
        "gap = {:.3g}.",
        joint.input.heading.title(), drawn < 0 ? "an interference" : "a clearance",
        std::abs(drawn) / area, 100 * area / joint.connection->area, given / area, drawn / area));
}

} // namespace

void check_facets(const Joint &joint, Log &log) {
  if (joint.input.is_tie)
    return;
  if (joint.input.conforming)
    warn_of_dropped_gap(joint, log);
  else if (const std::optional<std::string> warning = sag_against_roughness(joint))
    log.warn(*warning);
}

void FacetWatch::look_at(const Joint &joint) {
  const Interface &interface = joint.interface();
  double force = 0;
  double closed_area = 0;
  double ripple = 0;
  const IntegrationPoint *worst = nullptr;
  for (std::size_t k = 0; k < interface.points().size() && !joint.input.conforming; ++k) {
    const IntegrationPoint &point = interface.points()[k];
    const PointResult &result = interface.results()[k];
    if (!(result.pressure() > 0 && result.stiffness > 0))
      continue;
    force += point.weight * result.pressure();
    closed_area += point.weight;
    const double modulus = interface.law(k).traits().modulus;
    const double of_bulk = modulus > 0 ? rippled_depth * point.face_size / modulus : 0;
    const double own = point.sag / (1 / result.stiffness + of_bulk);
    if (own > ripple) {
      ripple = own;
      worst = &point;
    }
  }
  if (force <= greatest_force)
    return;

  greatest_force = force;
  warning.clear();
  const double share = ripple * closed_area / force;
  if (share > tolerable_ripple && worst != nullptr && !sag_against_roughness(joint))
    warning = faceting_warning(
        joint, *worst, fmt::format("which may change the pressure by {:.0f} %", 100 * share));
}

void FacetWatch::warn(Log &log) const {
  if (!warning.empty())
    log.warn(warning);
}

} // namespace asperity::driver
