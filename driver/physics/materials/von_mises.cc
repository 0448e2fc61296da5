// Von Mises plasticity with isotropic hardening, by the radial return (Simo and Taylor, 1985). With
// the trial stress's equivalent value q, the equivalent plastic strain grows by the d for which
//
//     q - 3 mu d = flow stress(plastic strain + d).
//
// The flow stress is linear between the curve's points and level after the last, so d is exact.
#include "physics/materials/material.h"

namespace asperity::driver {
namespace {

/// A point that has just been returned to its yield surface is within this share of it.
constexpr double on_the_surface = 1e-10;

/// Without hardening the tangent is singular along the flow. It gets this share of the shear
/// modulus there, which changes no stress.
constexpr double least_slope = 1e-6;

const double equivalent_per_norm = std::sqrt(1.5);

class VonMises : public Material {
public:
  explicit VonMises(const Body &body)
      : moduli(isotropic_moduli(body.elasticity)), mu(moduli(3, 3) / 2), curve(body.flow_curve) {}

  /// The plastic strain, and then its equivalent value.
  std::size_t history_size() const override { return 7; }
  double plastic_strain(History history) const override { return history[6]; }

  double strength(History history) const override {
    const std::size_t segment = segment_at(plastic_strain(history));
    return on_segment(segment, plastic_strain(history));
  }

  Response respond(const Mandel &strain, History history,
                   std::span<double> new_history) const override {
    std::ranges::copy(history, new_history.begin());
    Response response{moduli * (strain - Eigen::Map<const Mandel>(history.data())), moduli};
    const Mandel trial = deviator(response.stress);
    const double equivalent = equivalent_per_norm * trial.norm();
    if (equivalent <= (1 + on_the_surface) * strength(history))
      return response;

    const Flow flow = flow_under(equivalent, plastic_strain(history));
    const Mandel direction = trial.normalized();
    const Mandel step = equivalent_per_norm * flow.growth * direction;
    Eigen::Map<Mandel>(new_history.data()) += step;
    new_history[6] += flow.growth;

    const double returned_share = 3 * mu * flow.growth / equivalent;
    const double flowing_share = 3 * mu / (3 * mu + std::max(flow.slope, least_slope * mu));
    const Moduli deviatoric = Moduli::Identity() - unit_tensor * unit_tensor.transpose() / 3;
    response.stress -= 2 * mu * step;
    response.tangent -= 2 * mu * returned_share * deviatoric;
    response.tangent -=
        2 * mu * (flowing_share - returned_share) * direction * direction.transpose();
    response.is_elastic = false;
    return response;
  }

private:
  struct Flow {
    double growth; ///< of the equivalent plastic strain
    double slope;  ///< of the curve where that ends
  };

  /// The last point of the curve that is not beyond this strain.
  std::size_t segment_at(double strain) const {
    return std::ranges::upper_bound(curve, strain, {}, &FlowPoint::plastic_strain) - curve.begin() -
           1;
  }

  double slope_of(std::size_t segment) const {
    if (segment + 1 == curve.size())
      return 0;
    const FlowPoint &start = curve[segment];
    const FlowPoint &end = curve[segment + 1];
    return (end.stress - start.stress) / (end.plastic_strain - start.plastic_strain);
  }

  double on_segment(std::size_t segment, double strain) const {
    return curve[segment].stress + slope_of(segment) * (strain - curve[segment].plastic_strain);
  }

  Flow flow_under(double equivalent, double before) const {
    for (std::size_t segment = segment_at(before);; ++segment) {
      const double slope = slope_of(segment);
      const double growth = (equivalent - on_segment(segment, before)) / (3 * mu + slope);
      if (segment + 1 == curve.size() || before + growth <= curve[segment + 1].plastic_strain)
        return {growth, slope};
    }
  }

  Moduli moduli;
  double mu;
  std::vector<FlowPoint> curve;
};

} // namespace

SharedMaterial make_von_mises(const Body &body) {
  return body.flow_curve.empty() ? nullptr : std::make_shared<VonMises>(body);
}

} // namespace asperity::driver
