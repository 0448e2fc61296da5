#include "plugin/laws/friction.h"

#include <cmath>

namespace asperity::laws {
namespace {

class PowerLaw : public ContactLaw {
public:
  explicit PowerLaw(const LawInput &input)
      : coefficient(input.parameters.positive("Coefficient")),
        exponent(input.parameters.positive("Exponent")), own_traits(normal_traits(input)) {
    if (exponent == 1)
      own_traits.starting_stiffness = coefficient;
    else if (input.friction_coefficient > 0)
      own_traits.least_resolved_pressure = first_rung_pressure * own_traits.modulus;
  }

  double pressure(double closure) const {
    return closure > 0 ? coefficient * std::pow(closure, exponent) : 0;
  }

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    const double scale = height_scale(point);
    const double closure = jump[2] / scale;
    const double p = pressure(closure);
    const double stiffness = p > 0 ? exponent * p / closure : 0;
    return to_response({closure, p, stiffness, std::nan(""), std::nan(""), stiffness}, scale);
  }

  LawTraits traits() const override { return own_traits; }

  const double coefficient, exponent;

private:
  LawTraits own_traits;
};

std::shared_ptr<const ContactLaw> create_power(const LawInput &input) {
  const auto law = std::make_shared<const PowerLaw>(input);
  if (input.friction_coefficient > 0 && law->exponent < 1)
    input.parameters.reject("Exponent", "Friction needs a convex law, and this one is not convex. "
                                        "Give 1 or more, or leave friction out.");
  const double first_rung =
      std::pow(first_rung_pressure * law->traits().modulus / law->coefficient, 1 / law->exponent);
  const double scale = scale_in_first_rungs * first_rung;
  return with_friction(law, input, {[law](double g) { return law->pressure(g); }, scale});
}

} // namespace

LawType power() {
  LawType type{"power",
               "Your own power law: pressure = Coefficient * closure ^ Exponent.",
               create_power,
               "Power law",
               {{"Coefficient", "", "The pressure at a closure of 1."},
                {"Exponent", "1", "1 gives a linear penalty."}}};
  type.takes_friction = true;
  return type;
}

} // namespace asperity::laws
