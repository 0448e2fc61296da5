#pragma once

#include "analysis/current.h"
#include "analysis/heat_storage.h"
#include "analysis/temperature_bounds.h"
#include "analysis/thermal_coupling.h"
#include "physics/load_courses.h"

namespace asperity::driver {

class AppliedLoads;
class Linkages;
class Surroundings;

/// The temperature, steady or in time. Every member is collective.
class Heat : public Conductor {
public:
  /// `current` may be null. Otherwise it must outlive this object, and is solved before it.
  Heat(const Parts &parts, const Case &input, Current *current, Log &log);

  void begin_stage(std::size_t next, Problem::StageStart start) override;
  void check_stage(const std::string &subject) const override;
  void begin_attempt() override;
  void solve(std::vector<double> &residuals) override;
  bool settle() override;
  std::optional<int> halvings() const override;
  bool sees_loads(const Instant &instant) const override;
  bool accepts_attempt() override;
  std::optional<std::string> cause_of_failure() const override;
  void commit() override;
  void save(State &state) const override;
  void restore(const State &state) override;

  /// After a commit.
  HeatBalance powers() const;
  /// Over the stages with a Duration so far; nothing if there are none.
  std::optional<HeatBalance> energies() const;

  /// At each point of the joint with this number; NaN where nothing touches. It needs a current and
  /// an absolute zero.
  std::vector<double> spot_temperatures(std::size_t joint) const;

  /// In any step in time so far, and not only those that are written.
  struct Highest {
    double in_bodies = NAN, in_spots = NAN;
  } highest;

private:
  class JouleHeat;

  void join_pieces(DisjointSets &joined) const override;
  std::string remedy_for_isolation() const override;

  Terms make_terms();
  void find_initial_level();
  void apply(const Vector &given);
  void watch_loads();
  /// A steady stage that gives heat no way out keeps the temperatures.
  bool is_insulated() const;
  Vector friction_heat() const;
  /// Without friction's.
  HeatBalance rates() const;
  /// The greatest difference so far between the temperature and the one that it started from.
  double rise() const;
  /// Likewise of its root mean square.
  double mean_rise() const;
  void note_highest();
  void check_bounds();
  void check_plausible() const;

  Current *current;
  Solid *solid = nullptr; // null unless it feels the temperature
  Vector initial_level;
  double greatest_rise = 0, greatest_mean_rise = 0; // in time
  std::shared_ptr<Surroundings> surroundings;
  std::shared_ptr<AppliedLoads> boundary_loads, sources;
  std::shared_ptr<JouleHeat> joule_heat;
  std::shared_ptr<Linkages> linkages;
  std::optional<ThermalCoupling> coupling;
  std::optional<HeatStorage> storage;
  LoadCourses courses;
  TemperatureBounds bounds;
  bool has_overheated = false; // in the last attempt
};

/// Each is null if the model lacks it.
struct Conductors {
  std::unique_ptr<Current> current;
  std::unique_ptr<Heat> heat;

  const Conductor *operator[](Flow flow) const {
    if (flow == Flow::heat)
      return heat.get();
    return current.get();
  }
};

} // namespace asperity::driver
