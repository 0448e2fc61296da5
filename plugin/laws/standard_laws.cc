#include "plugin/laws/standard_laws.h"

#include "base/fail.h"

namespace asperity::laws {

bem::Pool make_pool(const LawInput &input, Scans scans) {
  if (!input.surface)
    fail("This law needs a surface. Give it a scan, or generate one.");
  const MicroSettings &micro = input.micro;
  return {scans.empty() ? Scans(&*input.surface, 1) : scans,
          {composite(input.first, input.second).modulus, input.hardness, micro.kernel,
           micro.correction, micro.algorithm, micro.tolerance, micro.correction_tolerance}};
}

LawTraits normal_traits(const LawInput &input) {
  LawTraits traits;
  traits.modulus = composite(input.first, input.second).modulus;
  if (input.surface)
    traits.starting_stiffness = traits.modulus / std::sqrt(input.surface->grid().area());
  traits.carries_shear = false;
  traits.has_memory = false;
  return traits;
}

Response to_response(const bem::CurvePoint &point, double scale) {
  Response response;
  response.traction[2] = scale * point.pressure;
  // On a flat stretch, as where every touching cell yields, Newton needs a floor.
  constexpr double floor_in_secants = 1e-4;
  const bool is_flat = !(point.tangent > 0) && point.pressure > 0;
  response.tangent[2][2] =
      is_flat ? floor_in_secants * point.pressure / point.closure : point.tangent;
  response.stiffness = point.stiffness;
  response.area_fraction = point.area_fraction;
  response.mean_gap = scale * point.mean_gap;
  return response;
}

double height_scale(const LawPoint &point, const bem::ContactSolver *solver) {
  const double scale = point.context.height_scale;
  if (scale != 1 && solver != nullptr && std::isfinite(solver->settings().hardness))
    fail("The height scale is {:g}, and a law with a hardness cannot be rescaled. Give each region "
         "a surface of its own instead.",
         scale);
  return scale;
}

} // namespace asperity::laws
