#pragma once

#include "input/by_temperature.h"
#include "input/flow.h"
#include "input/schedule.h"
#include "input/staged.h"

namespace asperity::driver {

/// How a body conducts, stores and makes heat.
struct BodyHeat {
  ByFlow<ThermalValue> conductivity;
  ThermalValue specific_heat;
  std::optional<double> initial_temperature;
  Origin initial_origin;
  Schedule source; ///< per volume
};

void declare_body_heat(Schema &body);
/// What a stage may say of a body.
Schema body_stage_schema();

BodyHeat read_body_heat(const StagedSections &sections, const LoadContext &context);

} // namespace asperity::driver
