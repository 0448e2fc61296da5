#include "physics/bolt.h"

#include <mutex>

namespace asperity::driver {
namespace {

/// The tie is this many times as stiff as the model, so it adds that small a share of compliance.
constexpr double tie_ratio = 1e5;

/// A step that ends within this share of the lock time ends at it.
constexpr double time_round_off = 1e-12;

class BoltLaw : public ContactLaw {
public:
  BoltLaw(const Bolt &bolt, double modulus, double model_size, double area)
      : bolt(bolt), area(area), modulus(modulus), stiffness(tie_ratio * modulus / model_size) {}

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    const PointHistory &history = point.history;
    Response response;
    for (std::size_t c = 0; c < 3; ++c) {
      response.traction[c] = history.traction[c] + stiffness * (jump[c] - history.jump[c]);
      response.tangent[c][c] = stiffness;
    }
    const bool is_locked = history.time >= bolt.lock_time * (1 - time_round_off);
    if (!is_locked) {
      const std::lock_guard lock(mutex);
      response.traction[2] = -bolt.preload({}, point.context.time) / area;
      response.tangent[2][2] = 0;
    }
    response.stiffness = stiffness;
    response.area_fraction = 1;
    return response;
  }

  LawTraits traits() const override {
    return {.modulus = modulus, .starting_stiffness = 0, .projects = false};
  }

private:
  const Bolt &bolt;
  double area, modulus, stiffness;
  mutable std::mutex mutex; // an Expression serves one thread at a time
};

} // namespace

std::shared_ptr<Connection> make_bolt(const Bolt &bolt, double modulus, InterfaceSettings settings,
                                      const Connect &connect) {
  settings.conforming = true;
  const auto connect_with = [&](double area) {
    auto law = std::make_shared<const BoltLaw>(bolt, modulus, settings.model_size, area);
    settings.law_at = [law](const Vector3 & /*position*/) { return law; };
    return connect(settings);
  };
  // The preload is spread over the element's own area, which only a first element can tell.
  const double area = connect_with(1)->area;
  return connect_with(area);
}

double tension_in(const Connection &section) {
  const Interface &interface = section.interface();
  double tension = 0;
  for (std::size_t k = 0; k < section.points.size(); ++k)
    tension -= interface.points()[k].weight * interface.results()[k].pressure();
  return tension;
}

} // namespace asperity::driver
