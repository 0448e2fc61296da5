#pragma once

#include "analysis/conductor.h"

namespace asperity::driver {

/// The electric potential, which follows its loads without delay. Every member is collective.
class Current : public Conductor {
public:
  /// Throws InputError.
  Current(const Parts &parts, const Case &input, Log &log);

  void begin_attempt() override;
  void solve(std::vector<double> &residuals) override;
  void commit() override;

  /// At the nodes, in the model's unit of power. It is 0 while no current flows.
  Vector joule_heat() const;

  /// At each point of the joint with this number, from its first side to its second; 0 while no
  /// current flows.
  std::vector<double> voltages(std::size_t joint) const;
  /// The greatest of those at a point that conducts.
  double peak_voltage(std::size_t joint) const;

  /// What enters the model.
  double last_tried = 0, last_balanced = 0;

  /// Set while the temperature does not settle; see ThermalCoupling.
  bool damps_swings = false;

private:
  std::string remedy_for_isolation() const override;
};

} // namespace asperity::driver
