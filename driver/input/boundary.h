#pragma once

#include "input/declared.h"
#include "input/expression.h"
#include "input/flow.h"

namespace asperity::driver {

/// An expression for each of x, y and z. Any may be empty.
struct VectorExpression {
  std::array<Expression, 3> components;

  explicit operator bool() const { return components[0] || components[1] || components[2]; }
  Vector3 operator()(const Vector3 &position, double time) const {
    return {components[0](position, time), components[1](position, time),
            components[2](position, time)};
  }
};

/// The supports and loads of one group of the mesh.
struct Boundary {
  Heading heading;
  VectorExpression displacement, traction, force;
  Expression pressure;
  ByFlow<Expression> level; ///< the temperature and the potential
  Expression heat_flux, convection, ambient_temperature;

  /// Whether it has a condition for this flow.
  bool drives(Flow flow) const {
    return level[flow] || (flow == Flow::heat && (heat_flux || convection));
  }
};

Schema boundary_schema();
Boundary read_boundary(const Section &section, int dimension, const Constants &constants);

} // namespace asperity::driver
