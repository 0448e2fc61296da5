#pragma once

#include "input/declared.h"
#include "input/expression.h"
#include "input/keys.h"
#include "input/lists.h"

namespace asperity::driver {

/// A material's value: linear between its rows of a temperature and a value, and level beyond them.
struct ByTemperature {
  std::vector<std::array<double, 2>> rows = {{0, 0}};

  double operator()(double temperature) const { return interpolate(rows, temperature); }
  bool varies() const { return rows.size() > 1; }
};

/// A number, or a table such as "20: 210e3; 300: 190e3".
ByTemperature read_by_temperature(const Section &section, const NumberKey &key, double stand_in);

/// A conductivity or a specific heat: such a table, or a formula in T. One thread may use it at a
/// time.
struct ThermalValue {
  ByTemperature table;
  Expression formula;

  bool varies() const { return formula || table.varies(); }
  /// Throws ConvergenceError where the formula gives no number above 0.
  double operator()(double temperature) const;
  /// Between two temperatures.
  double mean(double first, double second) const;
};

struct FlowPoint {
  double plastic_strain, stress;
};
/// From the yield stress on.
using FlowCurve = std::vector<FlowPoint>;

/// The stress at each plastic strain is a ByTemperature.
struct FlowCurves {
  std::vector<std::pair<double, FlowCurve>> rows; ///< empty for a body that stays elastic

  FlowCurve operator()(double temperature) const;
  bool varies() const { return rows.size() > 1; }
};

} // namespace asperity::driver
