#pragma once

#include <optional>
#include <vector>

namespace asperity::driver {

/// A mode against the peak q of its coordinate, for a modal mass of 1.
class Resonance {
public:
  struct Level {
    double q = 0;
    double square = 0;         ///< of the angular frequency
    double joints_damping = 0; ///< a ratio
    double driven = 0;         ///< the shape's product with a force of 1
    double measured = 0;       ///< the measured displacement for q = 1
  };

  /// Without further levels it is linear.
  Resonance(const Level &at_rest, double material_damping)
      : at_rest(at_rest), material_damping(material_damping) {}

  void add(const Level &level);
  /// By rising q.
  const std::vector<Level> &levels() const { return known; }

  /// Smooth between the levels, and in proportion to q below them. It is level above them.
  Level at(double q) const;

  double damping(const Level &level) const { return material_damping + level.joints_damping; }
  /// That whose peak has this level.
  double force_for(const Level &level) const;
  /// The least q at which a force has its peak; nothing if that lies beyond the levels.
  std::optional<double> peak_under(double force) const;

  const Level at_rest;

  /// Whether slip sets in at once between the level k and the next, as under Coulomb's law.
  bool sets_in_after(std::size_t k) const;

private:
  double material_damping;
  std::vector<Level> known;
};

} // namespace asperity::driver
