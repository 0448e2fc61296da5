#pragma once

#include "base/geometry/vector3.h"

#include <asperity/plugin/parameters.h>

#include <map>
#include <memory>

namespace asperity::driver {

using Constants = std::map<std::string, double>;

/// A parameter's formula in the position and the time. One thread may use it at a time.
class Expression {
public:
  Expression() = default;

  /// Stays empty if the parameter has no value. `variables` are those allowed, such as "xyz".
  Expression(const Parameters &section, const std::string &key, const Constants &constants,
             const std::string &variables = "xyzt");

  explicit operator bool() const { return formula != nullptr; }

  /// 0 if empty. Throws InputError if the value is not finite.
  double operator()(const Vector3 &position, double time = 0) const;

  /// Whether it uses any of these variables.
  bool uses(const std::string &variables) const;

private:
  struct Formula;
  std::shared_ptr<Formula> formula;
};

} // namespace asperity::driver
