#include "solver/joint.h"

#include <mutex>

namespace asperity::driver {
namespace {

class BoltLaw : public ContactLaw {
public:
  BoltLaw(const Bolt &bolt, double modulus, double model_size, const double &area)
      : bolt(bolt), area(area), modulus(modulus), stiffness(1e5 * modulus / model_size) {}

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    const PointHistory &history = point.history;
    Response response;
    for (std::size_t c = 0; c < 3; ++c) {
      response.traction[c] = history.traction[c] + stiffness * (jump[c] - history.jump[c]);
      response.tangent[c][c] = stiffness;
    }
    if (history.time < bolt.lock_time * (1 - 1e-12)) {
      const std::lock_guard lock(mutex);
      response.traction[2] = -bolt.preload({}, point.context.time) / area;
      response.tangent[2][2] = 0;
    }
    response.stiffness = stiffness;
    response.area_fraction = 1;
    return response;
  }

  LawTraits traits() const override {
    LawTraits traits{modulus, 0};
    traits.projects = false;
    return traits;
  }

private:
  const Bolt &bolt;
  const double &area;
  double modulus, stiffness;
  mutable std::mutex mutex; // an Expression serves one thread at a time
};

} // namespace

std::shared_ptr<const ContactLaw> make_bolt_law(const Bolt &bolt, double modulus, double model_size,
                                                const double &area) {
  return std::make_shared<const BoltLaw>(bolt, modulus, model_size, area);
}

} // namespace asperity::driver
