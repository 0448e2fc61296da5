#pragma once

#include "base/geometry/vector3.h"
#include "input/origin.h"
#include "input/value_table.h"

#include <map>
#include <memory>

namespace asperity::driver {

struct Constant {
  double value = 0;
  std::string objection;                   ///< why it must not be used, if it must not
  std::shared_ptr<const ValueTable> table; ///< in place of the value
};
using Constants = std::map<std::string, Constant>;

/// A parameter's formula in the position and the time. One thread may use it at a time.
class Expression {
public:
  Expression() = default;

  /// Stays empty if the parameter has no value. `variables` are those allowed, such as "xyz".
  Expression(Origin origin, const Constants &constants, const std::string &variables);

  explicit operator bool() const { return formula != nullptr; }

  /// 0 if empty. Throws InputError if the value is not finite.
  double operator()(const Place &place, double time = 0) const;

  /// Likewise, for one in the pressure p.
  double at_pressure(const Vector3 &position, double pressure) const;

  /// For one in the temperature T alone. It need not be finite.
  double at_temperature(double temperature) const;

  /// How it goes in time at a position, with 1 for each table by node or cell. It need not be
  /// finite.
  double course(const Vector3 &position, double time) const;

  /// Whether it uses any of these variables.
  bool uses(const std::string &variables) const;

  Origin origin;

private:
  struct Formula;
  std::shared_ptr<Formula> formula;
};

} // namespace asperity::driver
