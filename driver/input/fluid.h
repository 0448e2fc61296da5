#pragma once

#include "input/boundary.h"
#include "input/log.h"
#include "input/unit_names.h"

namespace asperity::driver {

/// The subsection Fluid.
struct FluidInput {
  double viscosity = 0;
  bool is_gas = false;
  double reference_pressure = 0, mean_free_path = 0;
  double density = 0; ///< of a gas at the reference pressure; 0 if it is not given

  bool has_slip() const { return mean_free_path > 0; }
};

Schema fluid_schema();

/// Nothing unless a boundary has a Fluid pressure.
std::optional<FluidInput> read_fluid(const Section &root, const std::vector<Boundary> &boundaries,
                                     const UnitNames &units, Questions &questions, Log &log);

/// Where the x axis of a joint's surface lies in the model.
struct LayDirection {
  Origin origin;
  std::vector<Expression> components; ///< empty if it is not given, or is none

  explicit operator bool() const { return !components.empty(); }
  Vector3 operator()(const Vector3 &position) const;
};

LayDirection read_lay_direction(const Origin &origin, const Constants &constants);

} // namespace asperity::driver
