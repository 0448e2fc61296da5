#include "physics/bolt.h"

namespace asperity::driver {
namespace {

/// The tie is this many times as stiff as the model, so it adds that small a share of compliance.
constexpr double tie_ratio = 1e5;

} // namespace

class BoltSection::Law : public ContactLaw {
public:
  Law(double modulus, double model_size)
      : modulus(modulus), stiffness(tie_ratio * modulus / model_size) {}

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    const PointHistory &history = point.history;
    Response response;
    for (std::size_t c = 0; c < 3; ++c) {
      response.traction[c] = history.traction[c] + stiffness * (jump[c] - history.jump[c]);
      response.tangent[c][c] = stiffness;
    }
    if (tensile_stress) {
      response.traction[2] = -*tensile_stress;
      response.tangent[2][2] = 0;
    }
    response.stiffness = stiffness;
    response.area_fraction = 1;
    return response;
  }

  LawTraits traits() const override {
    return {.modulus = modulus, .starting_stiffness = 0, .projects = false};
  }

  /// Unset while the bolt is locked. It changes only with the time, when no point is evaluated.
  std::optional<double> tensile_stress;

private:
  double modulus, stiffness;
};

BoltSection::BoltSection(const Bolt &bolt, double modulus, InterfaceSettings settings,
                         const Connect &connect)
    : bolt(bolt), law(std::make_shared<Law>(modulus, settings.model_size)) {
  settings.conforming = true;
  settings.pool_slivers = false;
  settings.law_at = [shared = law](const Vector3 & /*position*/) { return shared; };
  connection = connect(settings);
}

void BoltSection::set_time(const Instant &instant) {
  law->tensile_stress.reset();
  if (bolt.is_locked(instant))
    return;
  const bool is_slack = !bolt.preload.acts_in(instant.stage);
  double force = is_slack ? 0 : bolt.preload.from(starting_tension, {}, instant);
  if (instant.tightening && bolt.is_tightened_first())
    force = *instant.tightening * bolt.preload({}, {});
  law->tensile_stress = force / connection->area;
}

void BoltSection::lock() { law->tensile_stress.reset(); }

std::optional<double> BoltSection::applied_stress() const { return law->tensile_stress; }

double BoltSection::tension() const {
  const Interface &interface = connection->interface();
  double sum = 0;
  for (std::size_t k = 0; k < connection->points.size(); ++k)
    sum -= interface.points()[k].weight * interface.results()[k].pressure();
  return sum;
}

} // namespace asperity::driver
