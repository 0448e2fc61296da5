#pragma once

#include "plugin/laws/springs.h"

#include <asperity/plugin/law.h>

namespace asperity::laws {

/// Partial slip after Ciavarella and Jäger. Each closed spring of the normal law gets G/E of its
/// stiffness in shear, and a slider that slips at mu times its normal force. Slips count from the
/// last commit.
class Sliders {
public:
  using Slip = std::array<double, 2>;

  /// For each spring the history holds its limit, and its stretch in two directions.
  static constexpr std::size_t stride = 3;

  /// `springs` are the closed ones, and must outlive this object, like the committed `stretches`.
  /// The limits are scaled so that they add up to exactly mu times `pressure`.
  Sliders(std::span<const Spring> springs, std::span<const double> stretches, double closure,
          double pressure, double mu, double ratio);

  /// The slip at which slip + compliance * shear equals `target`, searched from `slip`.
  Slip project(Slip slip, const Slip &target, double compliance) const;

  /// Adds the shear, its tangent and the trial history to a normal response that has a history.
  void add_to(Response &response, const Slip &slip) const;

private:
  struct Slider {
    double stiffness, overlap, limit;
    Slip stretch; ///< if it stuck
    double length;
    double kept; ///< the share of that stretch which the limit allows
    bool slips;
  };
  Slider slider(std::size_t k, const Slip &slip) const;
  /// Adds to the tangential components only.
  static void add_shear(const Slider &slider, Vector3 &traction, Matrix3 &tangent);

  std::span<const Spring> springs;
  std::span<const double> stretches;
  double closure, mu, ratio;
  double carried = 0, slope = 0, fit = 0;
};

} // namespace asperity::laws
