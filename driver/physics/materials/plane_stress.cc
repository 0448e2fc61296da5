// Finds the strain across the plane at which its stress is 0, and condenses it out of the tangent.
// That stress rises with that strain, so Newton's method can fall back on bisection.
#include "physics/materials/material.h"

namespace asperity::driver {
namespace {

constexpr Eigen::Index across = 2;

/// A correction below this share of the strain is round-off.
constexpr double thickness_round_off = 1e-14;
constexpr int most_thickness_iterations = 100;

class PlaneStress : public Material {
public:
  explicit PlaneStress(SharedMaterial solid) : solid(std::move(solid)) {}

  std::size_t history_size() const override { return solid->history_size(); }
  double plastic_strain(History history) const override { return solid->plastic_strain(history); }
  double strength(History history) const override { return solid->strength(history); }

  Response respond(const Mandel &in_plane, History history,
                   std::span<double> new_history) const override {
    Mandel strain = in_plane;
    strain[across] = 0;
    Response response = solid->respond(strain, history, new_history);
    double low = -HUGE_VAL;
    double high = HUGE_VAL;
    for (int iteration = 0; iteration < most_thickness_iterations; ++iteration) {
      const double correction = -response.stress[across] / response.tangent(across, across);
      if (!(std::abs(correction) > thickness_round_off * strain.norm()))
        break;
      (correction > 0 ? low : high) = strain[across];
      const double next = strain[across] + correction;
      strain[across] = low < next && next < high ? next : (low + high) / 2;
      response = solid->respond(strain, history, new_history);
    }

    const Mandel coupling = response.tangent.col(across);
    response.stress -= response.stress[across] / coupling[across] * coupling;
    response.stress[across] = 0;
    response.tangent -= coupling * coupling.transpose() / coupling[across];
    response.thickness_strain = strain[across];
    return response;
  }

private:
  SharedMaterial solid;
};

} // namespace

SharedMaterial in_plane_stress(SharedMaterial material) {
  return std::make_shared<PlaneStress>(std::move(material));
}

} // namespace asperity::driver
