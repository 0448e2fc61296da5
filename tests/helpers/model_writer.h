#pragma once

#include "helpers/block_deck.h"

#include <fmt/format.h>

#include <map>
#include <random>
#include <string>
#include <vector>

namespace asperity::test {

/// A line of a parameter file.
struct Setting {
  std::string path; ///< such as "Stage pull/Boundary top/Force x"
  std::string value;
};

/// The stages come last, in the order in which they are first named.
std::string parameter_file(const std::vector<Setting> &settings);

/// Draws the parts of a random model, and lists its settings. Callers think in mm, N and
/// MPa, and multiply by `length` and `stress`.
class ModelWriter {
public:
  /// `unit_shift` takes one of the two other systems of units for the same model.
  ModelWriter(unsigned seed, int unit_shift);

  double uniform(double low, double high);
  double logarithmic(double low, double high);
  int whole(int low, int high) { return low + int(engine() % unsigned(high - low + 1)); }
  bool chance(double share) { return uniform(0, 1) < share; }

  template <class Value> void set(const std::string &path, const Value &value) {
    settings.push_back({path, fmt::format("{}", value)});
  }

  /// Sets "<path> x" and the other components.
  void set_vector(const std::string &path, const Vector3 &value, int dimension);

  /// Holds a group along these axes, such as "xy".
  void hold(const std::string &group, const std::string &axes);

  /// A box from a corner, in mm. In 2D its height is along y, and in 3D along z.
  BlockDeck::Block box(const std::string &name, int dimension, const Vector3 &corner,
                       const Vector3 &size, const std::array<int, 3> &cells) const;

  /// Steel, aluminium or a polymer.
  void add_body(const std::string &name);

  /// With a law that carries about this pressure at a closure of some micrometres. Returns its
  /// friction coefficient.
  double add_joint(const std::string &name, const std::string &faces, double pressure,
                   double friction_share);

  /// A temperature at each of two groups.
  void add_heat(const std::string &cold, const std::string &hot, bool expands);

  /// Lets finish() put a fluid on the first joint, if that has a surface. It wets one group of
  /// faces and drains at the other. `lay` lies in the joint; empty if it is curved.
  void allow_fluid(const std::string &wet, const std::string &drain, const std::string &lay,
                   double greatest_pressure);

  /// Lowers the usual stress to what the softest body so far can take, and returns it.
  double limit_stress(double stress_in_mpa);

  /// A Density for each body so far.
  void add_densities();

  /// A Spin about this axis through the origin. At a radius in mm, it stresses the bodies by up to
  /// about `pressure`.
  void add_spin(const Vector3 &axis, double radius, double pressure);

  /// The settings. By chance the deflection is large and the bodies yield; those that have drawn no
  /// Hardness get none. A model with heat may get a current, a source, radiation and a Duration,
  /// and any other a stage with Inertia.
  std::vector<Setting> finish();

  double length = 1, stress = 1; ///< a millimetre and a megapascal in the model's units
  double usual_stress = 0;       ///< in MPa; that of the first joint, unless it is set
  double softest = HUGE_VAL;     ///< of the bodies' moduli so far, in MPa
  std::vector<Setting> settings;

private:
  void add_yield();
  void add_current();
  void add_durations();
  void add_motion();
  void add_fluid();
  void draw_the_rest();

  std::mt19937 engine; // its numbers are the same everywhere, unlike those of the distributions
  std::vector<std::string> bodies, joints, rough_joints;
  std::string wet_group, drained_group, lay_direction;
  double fluid_pressure = 0; // the greatest, in MPa
  std::string cold_group, hot_group, joint_face;
  bool solves_each_point = false; // some law does, which is slow
  int joint_count = 0;
  bool has_densities = false;
  std::size_t hard_bodies = 0; // the first ones
};

} // namespace asperity::test
