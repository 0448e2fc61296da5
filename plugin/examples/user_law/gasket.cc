// A user's law: a gasket that is crushed along one line, and springs back along a steeper one.
#include <asperity/plugin/law_registry.h>

#include <algorithm>

namespace {

class Gasket : public asperity::ContactLaw {
public:
  explicit Gasket(const asperity::Parameters &parameters)
      : loading(parameters.positive("Loading stiffness")),
        unloading(parameters.positive("Unloading stiffness")) {
    if (unloading < loading)
      parameters.reject("Unloading stiffness", "Give at least the loading stiffness.");
  }

  // The history holds one value: the greatest closure so far.
  asperity::PointHistory initial_history() const override { return {.values = {0}}; }

  asperity::Response evaluate(const asperity::Vector3 &jump,
                              const asperity::LawPoint &point) const override {
    const double closure = jump[2], greatest = std::max(closure, point.history.values[0]);
    const double pressure = loading * greatest - unloading * (greatest - closure);
    asperity::Response response;
    if (pressure > 0) {
      response.traction[2] = pressure;
      response.tangent[2][2] = closure > point.history.values[0] ? loading : unloading;
      response.stiffness = unloading;
      response.area_fraction = 1;
    }
    response.history = point.history;
    response.history->values[0] = greatest;
    return response;
  }

  asperity::LawTraits traits() const override {
    return {.starting_stiffness = loading, .carries_shear = false};
  }

private:
  double loading, unloading;
};

} // namespace

ASPERITY_LAW_LIBRARY(laws) {
  laws.add({.name = "gasket",
            .description = "Crushed on loading, and stiffer on unloading.",
            .create = [](const auto &input) { return std::make_shared<Gasket>(input.parameters); },
            .subsection = "Gasket",
            .parameters = {{"Loading stiffness", "", "Pressure per closure on first loading."},
                           {"Unloading stiffness", "", "The same afterwards."}}});
}
