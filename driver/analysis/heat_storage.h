#pragma once

#include "analysis/heat_steps.h"
#include "analysis/results.h"
#include "physics/heat_capacity.h"

namespace asperity::driver {

/// The heat that the bodies store in the stages with a Duration, and the account of its energy.
/// Every member is collective.
class HeatStorage {
public:
  /// The field must outlive this object.
  HeatStorage(const Field &field, std::shared_ptr<HeatCapacity> capacity, double tolerance);

  /// For an attempt of so many seconds from this temperature. One of 0 seconds repeats the last.
  void begin_attempt(const Vector &committed, double seconds);
  void make_steady();

  /// What friction has made at the nodes within the attempt. It is taken from the stored heat, so
  /// that all of it arrives, however it came in time.
  void set_rubbed(const Vector &energy);
  double friction_power() const;

  /// `rates` are those of the attempt's end, without friction's.
  void commit(const Vector &temperature, const HeatBalance &rates);

  /// Over all stages so far.
  const HeatBalance &energies() const { return totals; }

  void save(State &state) const;
  void restore(const State &state);

  HeatSteps steps;

private:
  const Field &field;
  std::shared_ptr<HeatCapacity> capacity;
  Vector start, rubbed;
  double seconds = 0;
  Vector last_gain, last_rate; // each less friction's part
  HeatBalance totals, last_shares;
  double last_friction_power = 0;
};

} // namespace asperity::driver
