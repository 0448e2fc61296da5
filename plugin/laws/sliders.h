#pragma once

#include "plugin/laws/springs.h"

#include <asperity/plugin/law.h>

namespace asperity::laws {

/// A length along each of the two tangents.
using Slip = std::array<double, 2>;

/// What the history holds for each spring. The layout is part of the stored formats.
struct SliderState {
  double limit = 0; ///< the stretch at which it slips
  Slip stretch{};

  static constexpr std::size_t stride = 3;
  static std::size_t count_in(std::span<const double> values) { return values.size() / stride; }

  /// All 0 beyond the last spring.
  static SliderState read(std::span<const double> values, std::size_t spring) {
    if (spring >= count_in(values))
      return {};
    const std::size_t at = stride * spring;
    return {values[at], {values[at + 1], values[at + 2]}};
  }

  void append_to(std::vector<double> &values) const {
    values.insert(values.end(), {limit, stretch[0], stretch[1]});
  }
};

/// The states of some springs' sliders at the committed closure. Their stretches are interpolated
/// by their limits between the committed states, which are those of other springs.
std::vector<double> resampled(std::span<const double> committed, std::span<const Spring> springs,
                              double closure, double limit_per_overlap);

/// Partial slip after Ciavarella and Jäger. Each closed spring of the normal law gets G/E of its
/// stiffness in shear, and a slider that slips at mu times its normal force. Slips count from the
/// last commit.
class Sliders {
public:
  /// `springs` are the closed ones, and `stretches` the committed states.
  /// The limits are scaled so that they add up to exactly mu times `pressure`.
  Sliders(std::span<const Spring> springs, std::span<const double> stretches, double closure,
          double pressure, double mu, double ratio);

  /// The slip at which slip + compliance * shear equals `target`, searched from `slip`.
  Slip project(Slip slip, const Slip &target, double compliance) const;

  /// Adds the shear, its tangent and the trial history to a normal response that has a history.
  void add_to(Response &response, const Slip &slip) const;

  /// Each has an entry for each slider, so that loops over them are vectorised.
  struct Columns {
    std::vector<double> stiffness, overlap, stretch_x, stretch_y;
  };

private:
  /// slip + compliance * shear - target, and Newton's step towards its root.
  struct Linearised {
    Slip excess, step;
  };
  Linearised linearise(const Slip &slip, const Slip &target, double compliance) const;

  Columns sliders;
  double mu, ratio;
  double carried = 0; // the springs' own pressure
  double slope = 0;   // their stiffness
  double fit = 0;     // the law's pressure over theirs
};

} // namespace asperity::laws
