// The law "bem power fit": p = a g^b and area = c p^d, fitted once to micro solves.
#include "plugin/laws/friction.h"
#include "plugin/laws/surface_law.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace asperity::laws {
namespace {

class FitLaw : public SurfaceLaw {
public:
  FitLaw(const LawInput &input, Scans scans)
      : SurfaceLaw(input, scans), fit(fit_law(pool, input.micro.fit_steps)) {}

  double pressure(double closure) const {
    return closure > 0 ? fit.pressure.coefficient * std::pow(closure, fit.pressure.exponent) : 0;
  }

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    const double scale = height_scale(point);
    const double closure = jump[2] / scale;
    const double p = pressure(closure);
    const double stiffness = p > 0 ? fit.pressure.exponent * p / closure : 0;
    const double area = std::min(1.0, fit.area.coefficient * std::pow(p, fit.area.exponent));
    Response response =
        to_response({closure, p, stiffness, area, mean_gap(closure), stiffness}, scale);
    if (closure > range())
      response.warnings.push_back(fmt::format(
          "The power law is used beyond the closure {:.4g} that it was fitted up to, where it is "
          "too soft. Use the law \"bem table\".",
          range()));
    return response;
  }

  std::optional<bem::GapFlow> flow(double closure, const PointHistory & /*history*/,
                                   const PointContext &context, bool has_slip) const override {
    const double scale = context.height_scale;
    return flows.at(mean_gap(closure / scale), HUGE_VAL, scale, has_slip);
  }

  std::size_t micro_solves() const override { return fit.solves + flows.solves(); }

  std::vector<std::pair<std::string, double>> facts() const override {
    return {{"fit a", fit.pressure.coefficient},
            {"fit b", fit.pressure.exponent},
            {"fit SSE", fit.pressure.sse},
            {"fit SSR", fit.pressure.ssr},
            {"fit SST", fit.pressure.sst},
            {"fit R2", fit.pressure.r_squared},
            {"fit range", range()},
            {"area fit coefficient", fit.area.coefficient},
            {"area fit exponent", fit.area.exponent},
            {"area fit R2", fit.area.r_squared}};
  }

  double range() const { return fit.samples.back().closure; }

private:
  double mean_gap(double closure) const {
    if (closure <= 0)
      return fit.samples[0].mean_gap - closure;
    const double place = closure / range() * double(fit.samples.size() - 1);
    const auto k = std::size_t(std::min(place, double(fit.samples.size() - 2)));
    return std::max(
        0.0, std::lerp(fit.samples[k].mean_gap, fit.samples[k + 1].mean_gap, place - double(k)));
  }

  bem::FittedLaw fit;
};

} // namespace

std::shared_ptr<const ContactLaw> create_fitted(const LawInput &input, Scans scans) {
  const auto law = std::make_shared<const FitLaw>(input, scans);
  return with_friction(law, input, {[law](double g) { return law->pressure(g); }, law->range()});
}

LawType bem_power_fit() {
  LawType type{"bem power fit", "A power law, fitted to micro solves beforehand.",
               [](const LawInput &input) { return create_fitted(input, {}); }};
  type.needs_surface = true;
  type.takes_friction = true;
  type.create_pooled = create_fitted;
  return type;
}

} // namespace asperity::laws
