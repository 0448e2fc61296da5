#include "physics/solid/solid_body.h"

namespace asperity::driver {

SolidBody::SolidBody(const Body &body, Idealisation idealisation)
    : name(body.heading.name), elastic(make_elastic(body.elasticity)), expansion(body.expansion),
      reference_temperature(body.reference_temperature),
      has_enhanced_strains(body.has_incompatible_modes), idealisation(idealisation) {
  for (const MakeMaterial make : inelastic_materials)
    if (SharedMaterial made = make(body))
      inelastic = std::move(made);
  if (idealisation == Idealisation::plane_stress) {
    elastic = in_plane_stress(elastic);
    if (inelastic)
      inelastic = in_plane_stress(inelastic);
  }
  moduli = elastic->respond(Mandel::Zero(), {}, {}).tangent;
}

} // namespace asperity::driver
