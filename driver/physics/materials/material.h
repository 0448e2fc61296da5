// A material gives the stress at one point from its strain and its history. It knows no mesh, no
// temperature and no rotation. Each kind has a file in this folder and a line at the end of this
// one.
#pragma once

#include "input/body.h"

#include <Eigen/Core>

#include <memory>
#include <span>

namespace asperity::driver {

/// A strain or a stress in Mandel's notation: xx, yy, zz, and the root of 2 times xy, yz, xz. The
/// plain product of two is then their work.
using Mandel = Eigen::Matrix<double, 6, 1>;
using Moduli = Eigen::Matrix<double, 6, 6>;

inline const Mandel unit_tensor{1, 1, 1, 0, 0, 0};

inline Mandel deviator(const Mandel &tensor) {
  return tensor - tensor.head<3>().mean() * unit_tensor;
}

/// It is immutable, and is called from several threads at once.
class Material {
public:
  struct Response {
    Mandel stress;
    Moduli tangent;              ///< d stress / d strain, which must be symmetric
    bool is_elastic = true;      ///< the history stays as it was
    double thickness_strain = 0; ///< in plane stress
  };
  using History = std::span<const double>;

  virtual ~Material() = default;

  /// How many numbers a point remembers. All are 0 at first.
  virtual std::size_t history_size() const { return 0; }

  /// From the last committed history, and writes all of the new one. With that history, the same
  /// strain must then be elastic.
  virtual Response respond(const Mandel &strain, History history,
                           std::span<double> new_history) const = 0;

  /// The equivalent one.
  virtual double plastic_strain(History /*history*/) const { return 0; }

  /// The von Mises stress that a point cannot pass without further yield.
  virtual double strength(History /*history*/) const { return HUGE_VAL; }
};

using SharedMaterial = std::shared_ptr<const Material>;

Moduli isotropic_moduli(const bem::Elasticity &elasticity);
SharedMaterial make_elastic(const bem::Elasticity &elasticity);

/// The same material where zz of the stress is 0. It ignores zz of the strain.
SharedMaterial in_plane_stress(SharedMaterial material);

/// Each gives null unless the body asks for its kind.
using MakeMaterial = SharedMaterial (*)(const Body &body);
SharedMaterial make_von_mises(const Body &body);

inline const std::vector<MakeMaterial> inelastic_materials = {make_von_mises};

} // namespace asperity::driver
