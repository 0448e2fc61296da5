// The normal law of Porter and Brake (2023), as a law library for the beam's study: summits that
// yield, and do not feel each other. It holds for a first loading, and for the modes about it.
#include <asperity/plugin/law_registry.h>

#include <cmath>
#include <numbers>

namespace {

/// A summit follows Hertz up to this many times its overlap at first yield.
constexpr double last_elastic_overlap = 1.9;

/// The pressure on a summit that has fully yielded, in yield stresses.
constexpr double hardness = 2.84;

/// The shear stiffness, in moduli per radius. It only keeps the parts in place, as if the bolts
/// were tightened without friction.
constexpr double token_shear = 1e-5;

/// Of the difference that gives the tangent, as a share of the overlap.
constexpr double difference_step = 1e-6;

constexpr std::size_t most_classes = 1000;

class Summits : public asperity::ContactLaw {
public:
  explicit Summits(const asperity::LawInput &input)
      : gaps(input.parameters.numbers("Gaps", 1, most_classes)),
        counts(input.parameters.numbers("Counts", gaps.size(), gaps.size())),
        radius(input.parameters.positive("Radius")),
        modulus(asperity::bem::composite(input.first, input.second).modulus),
        yield_factor(1.295 * std::exp(0.736 * input.first.poisson_ratio)) {
    const double yield_stress = input.parameters.positive("Yield stress");
    const double tangent_modulus = input.parameters.not_negative("Tangent modulus");
    const double first_yield = yield_factor * yield_stress; // at the contact's centre
    yield_overlap = radius * std::pow(std::numbers::pi * first_yield / (2 * modulus), 2);
    elastic_share = 1 - std::exp(-3.3 * tangent_modulus / input.first.young_modulus);
  }

  asperity::Response evaluate(const asperity::Vector3 &jump,
                              const asperity::LawPoint & /*point*/) const override {
    asperity::Response response;
    for (std::size_t k = 0; k < gaps.size() && gaps[k] < jump[2]; ++k) {
      const double overlap = jump[2] - gaps[k];
      const double step = difference_step * overlap;
      const double contact_radius = std::sqrt(radius * overlap);
      const double carried = force(overlap);
      response.traction[2] += counts[k] * carried;
      response.tangent[2][2] += counts[k] * (force(overlap + step) - carried) / step;
      // Brake's (2015) unloading starts with the stiffness of Hertz's contact at this overlap.
      response.stiffness += counts[k] * 2 * modulus * contact_radius;
    }
    for (std::size_t c = 0; c < 2; ++c) {
      response.tangent[c][c] = shear_stiffness();
      response.traction[c] = shear_stiffness() * jump[c];
    }
    return response;
  }

  asperity::LawTraits traits() const override { return {.modulus = modulus, .has_memory = false}; }

private:
  double shear_stiffness() const { return token_shear * modulus / radius; }

  double hertz(double overlap) const {
    return 4.0 / 3 * modulus * std::sqrt(radius) * std::pow(overlap, 1.5);
  }

  /// The fit for a sphere that yields and hardens, of Ghaednia et al. (2019).
  double force(double overlap) const {
    const double ratio = overlap / yield_overlap;
    const double elastic = hertz(overlap);
    if (ratio <= last_elastic_overlap)
      return elastic;
    const double fading = std::exp(-std::pow(ratio, 5.0 / 12) / 4) * elastic;
    const double growing = (1 - std::exp(-std::pow(ratio, 5.0 / 9) / 25)) * 4 * hardness /
                           yield_factor * ratio * hertz(yield_overlap);
    return std::lerp(fading + growing, elastic, elastic_share);
  }

  std::vector<double> gaps, counts;
  double radius, modulus, yield_factor;
  double yield_overlap = 0, elastic_share = 0;
};

} // namespace

ASPERITY_LAW_LIBRARY(laws) {
  laws.add({.name = "summits",
            .description = "Lone summits that yield, on their first loading.",
            .create = [](const auto &input) { return std::make_shared<Summits>(input); },
            .subsection = "Summits",
            .parameters = {{"Gaps", "", "Where each class of summits touches, in rising order."},
                           {"Counts", "", "The summits of each class, per area."},
                           {"Radius", "", "The composite one."},
                           {"Yield stress", "", "Of both bodies."},
                           {"Tangent modulus", "0", "After yield."}},
            .takes_friction = true});
}
