// What can be known of a joint before it is solved.
#include "physics/joint.h"

#include "physics/facet_checks.h"

namespace asperity::driver {
namespace {

/// A worn cell is a loss and a contact, as history and as trial, on the rank that has its point.
constexpr double own_bytes_per_worn_cell = 48;

/// Saving a history brings every point's losses to every rank, in a few copies.
constexpr double saved_bytes_per_worn_cell = 48;

void check_wear(const Joint &joint, MemoryBudget &memory, Log &log) {
  const Interface &interface = joint.interface();
  const std::size_t count = interface.points().size();
  double cells = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const bem::ContactSolver *solver = interface.law(k).micro_solver();
    if (solver == nullptr)
      continue;
    cells += double(solver->surface().grid().cells());
    if (!interface.law(k).initial_history().surface &&
        joint.input.worn_surfaces != WornSurfaces::none)
      joint.input.worn_surfaces_origin.reject("This law keeps no surface. Set it to none.");
  }

  const MemoryBudget::Need need{own_bytes_per_worn_cell * cells, saved_bytes_per_worn_cell * cells};
  if (!memory.claim(need))
    joint.input.wear_origin.reject(
        fmt::format("With wear, {} points have surfaces of their own, so {}. Crop the scan, or use "
                    "fewer points (Quadrature = nodal).",
                    count, memory.shortfall()));
  log.say(fmt::format("{}: {} points with surfaces of their own need up to {:.3g} GB on each rank",
                      joint.input.heading.title(), count,
                      (need.spread / memory.rank_count() + need.repeated) / 1e9));
}

/// A law's answer at a point that is wide open, which costs no solve.
Response probe(const Interface &interface, std::size_t k) {
  const ContactLaw &law = interface.law(k);
  const IntegrationPoint &point = interface.points()[k];
  const PointHistory history = law.initial_history();
  const PointContext context{point.position, interface.height_scale(k)};
  std::any cache;
  return law.evaluate({0, 0, -point.face_size}, {history, context, cache});
}

void check_conduction(const Joint &joint, const LawTraits &traits, const Response &response,
                      const Conduction &conduction) {
  const auto refuse = [&](const char *what, const char *needed) {
    fail("{} needs {}, which the law \"{}\" does not give. Use a law that rests on a surface, give "
         "a "
         "table the columns area_fraction and mean_gap, or leave it out.",
         what, needed, joint.input.law);
  };
  if (!(traits.modulus > 0))
    refuse("Conduction", "the law's modulus");
  if (conduction.film_resistance > 0 && std::isnan(response.area_fraction))
    refuse("A film's resistance", "the area fraction");
  if (conduction.gas_conductivity > 0 && std::isnan(response.mean_gap))
    refuse("A gas's conductivity", "the mean gap");
}

/// Asks each law once as it is, and once with its heights scaled if any of its points has that.
void probe_laws(const Joint &joint, const ByFlow<bool> &conducts) {
  const Interface &interface = joint.interface();
  std::set<const ContactLaw *> asked_plain;
  std::set<const ContactLaw *> asked_scaled;
  for (std::size_t k = 0; k < interface.points().size(); ++k) {
    std::set<const ContactLaw *> &asked =
        interface.height_scale(k) == 1 ? asked_plain : asked_scaled;
    if (!asked.insert(&interface.law(k)).second)
      continue;
    const Response response = probe(interface, k);
    for (const Flow flow : all_flows)
      if (conducts[flow] && !joint.input.known_conductance[flow])
        check_conduction(joint, interface.law(k).traits(), response, joint.input.conduction[flow]);
  }
}

/// A gap between these shares of a face's size may be meant as one, or be the mesh's inaccuracy.
constexpr double least_doubtful_gap = 0.01, greatest_doubtful_gap = 0.1;

void check_tied_gaps(const Joint &joint, Log &log) {
  double widest = 0;
  double largest_face = 0;
  for (const IntegrationPoint &point : joint.interface().points()) {
    largest_face = std::max(largest_face, point.face_size);
    if (point.meshed_gap > least_doubtful_gap * point.face_size + 2 * point.sag)
      widest = std::max(widest, point.meshed_gap);
  }
  const std::string title = joint.input.heading.title();
  if (widest > 0)
    log.warn(fmt::format("{} ties faces that are drawn up to {:.3g} apart. Set a Search distance: "
                         "above that if it should, and else below.",
                         title, widest));
  const double nearest = joint.interface().nearest_unpaired();
  if (nearest < greatest_doubtful_gap * largest_face)
    log.warn(fmt::format(
        "{} ties an area of {:.4g}, and not the faces beside it that are drawn as little "
        "as {:.3g} apart. Set a Search distance: above that if it should, and else "
        "below.",
        title, joint.connection->area, nearest));
}

} // namespace

void check_open_conduction(const Joint &joint, const ByFlow<bool> &conducts, Log &log) {
  constexpr double least_opening = 1e-9; // of a face's size
  const Interface &interface = joint.interface();
  for (const Flow flow : all_flows) {
    const Expression &known = joint.input.known_conductance[flow];
    if (!known || !conducts[flow] || joint.input.is_tie)
      continue;
    for (std::size_t k = 0; k < interface.points().size(); ++k) {
      const IntegrationPoint &point = interface.points()[k];
      if (interface.results()[k].closure() < -least_opening * point.face_size &&
          known.at_pressure(point.position, 0) > 0)
        log.warn(fmt::format("{} is above 0 at p = 0, so the open part of the joint conducts too, "
                             "however wide it gapes. If it should not, multiply it by (p > 0).",
                             known.origin.subject()));
    }
  }
}

void check_joint(const Joint &joint, const ByFlow<bool> &conducts, MemoryBudget &memory, Log &log) {
  check_facets(joint, log);
  if (joint.input.is_tie && !joint.input.search_distance)
    check_tied_gaps(joint, log);
  for (const Flow flow : all_flows)
    if (conducts[flow] && joint.input.known_conductance[flow])
      joint.interface().conductance(joint.input.conduction[flow]); // it must hold at no pressure
  if (joint.input.has_wear())
    check_wear(joint, memory, log);
  try {
    probe_laws(joint, conducts);
  } catch (const InputError &error) {
    fail("{}: {}", joint.input.heading.subject(), error.what());
  }
}

} // namespace asperity::driver
