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
  /// Any further rungs must rise.
  explicit SpringLadder(ElasticCurve curve, std::vector<double> further_rungs = {})
      : curve(std::move(curve)), further_rungs(std::move(further_rungs)) {}

  /// Those that start below the closure.
  std::vector<Spring> closed_at(double closure) const;

  const ElasticCurve curve;

private:
  double rung(std::size_t k) const;
  void add_spring() const;

  std::vector<double> further_rungs;
  mutable std::shared_mutex mutex;
  mutable std::vector<Spring> springs;
  mutable double slope = 0;          // their total stiffness
  mutable double top = 0;            // where the next one starts
  mutable std::size_t next_rung = 1; // the first fixed one above that
};

/// The same curve with springs at further starts, which must rise. Its slope becomes linear between
/// the middles of the given chords, the last of which reaches to `end`.
std::vector<Spring> subdivided(const std::vector<Spring> &springs, double end,
                               std::span<const double> further_starts);

/// The springs of a flattened or worn surface, from its own elastic solves around this pressure.
std::vector<Spring> own_springs(const bem::ContactSolver &solver,
                                std::span<const bem::HeightLoss> losses, double pressure,
                                std::size_t &solves);

} // namespace asperity::laws
