#pragma once

#include <asperity/bem/curve.h>

#include <shared_mutex>

namespace asperity::laws {

/// A convex p(g) as a sum of springs: each adds stiffness * (g - start) once g passes its start.
struct Spring {
  double start = 0, stiffness = 0;
};

/// A ladder starts at its curve's scale over this.
inline constexpr double scale_in_first_rungs = 1000;

/// That of a power law starts at this share of the modulus, which is next to nothing.
inline constexpr double first_rung_pressure = 1e-10;

/// The elastic curve of a surface that has neither flattened nor worn.
struct ElasticCurve {
  std::function<double(double)> pressure;
  double scale = 0;     ///< a closure, from which the ladder follows
  bool limited = false; ///< the scale is the closure limit, towards which the rungs crowd again
  std::optional<bem::ContactSolver> solver = {}; ///< elastic, for points whose heights change
};

ElasticCurve springs_of(const bem::Table &table, const bem::Pool &pool);

/// The springs of a curve's chords on a fixed ladder of closures, built as far as they are needed.
class SpringLadder {
public:
  explicit SpringLadder(ElasticCurve curve) : curve(std::move(curve)) {}

  /// Those that start below the closure.
  std::vector<Spring> closed_at(double closure) const;

  const ElasticCurve curve;

private:
  double rung(std::size_t k) const;

  mutable std::shared_mutex mutex;
  mutable std::vector<Spring> springs;
  mutable double slope = 0; // their total stiffness
};

/// The springs of a flattened or worn surface, from its own elastic solves around this pressure.
std::vector<Spring> own_springs(const bem::ContactSolver &solver,
                                std::span<const bem::HeightLoss> losses, double pressure,
                                std::size_t &solves);

} // namespace asperity::laws
