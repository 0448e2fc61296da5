#include "plugin/laws/conductance.h"

#include "base/fail.h"

#include <cmath>

namespace asperity::laws {
namespace {

/// The law's own, or by Barber's analogy that of its stiffness.
double constriction_of(const ContactState &contact, const FlowPath &path) {
  if (const std::optional<double> named =
          path.is_electrical ? contact.own.electrical : contact.own.thermal)
    return *named;
  if (contact.own.unnamed && (!path.is_electrical || path.is_only_flow))
    return *contact.own.unnamed;
  return contact.modulus > 0 ? 2 * path.conductivity * contact.stiffness / contact.modulus : NAN;
}

} // namespace

double conductance_of(const ContactState &contact, const FlowPath &path) {
  double solid = constriction_of(contact, path);
  const bool lacks_area = path.film_resistance > 0 && std::isnan(contact.area_fraction);
  const bool lacks_gap = path.gas_conductivity > 0 && std::isnan(contact.mean_gap);
  if (std::isnan(solid) || lacks_area || lacks_gap)
    fail("Conduction needs the law's modulus, a film its area fraction and a gas its mean gap, "
         "and this law does not give them all. Use a law that rests on a surface.");
  if (solid > 0 && path.film_resistance > 0)
    solid = 1 / (1 / solid + path.film_resistance / contact.area_fraction);
  const bool has_gas = path.gas_conductivity > 0 && contact.mean_gap > 0;
  return solid +
         (has_gas ? path.gas_conductivity / (contact.mean_gap + path.gas_jump_distance) : 0);
}

} // namespace asperity::laws
