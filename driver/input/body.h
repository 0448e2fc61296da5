#pragma once

#include "input/declared.h"
#include "input/flow.h"
#include "input/log.h"
#include "input/origin.h"
#include "input/schedule.h"
#include "input/staged.h"

#include <asperity/bem/surface.h>

namespace asperity::driver {

struct FlowPoint {
  double plastic_strain, stress;
};

/// The material of a group of cells.
struct Body {
  Heading heading;
  bem::Elasticity elasticity;
  std::vector<FlowPoint> flow_curve; ///< from the yield stress on; empty if it stays elastic
  double hardness = HUGE_VAL;
  ByFlow<double> conductivity;
  double expansion = 0; ///< 0 in a model without heat
  double reference_temperature = 0;
  double density = 0;
  VectorSchedule force; ///< per volume
  bool has_incompatible_modes = true;
  bool states_modulus = false;
  bool states_expansion = false;
  bool has_typed_hardness = false;
  bool states_reference_temperature = false;

  /// A yield stress gives one too.
  bool states_hardness() const { return has_typed_hardness || !flow_curve.empty(); }
};

Schema body_schema();
/// A value that is needed and not set gets a stand-in; see ask_about_bodies.
Body read_body(const Section &section, const ByFlow<bool> &conducts, const LoadContext &context,
               Log &log);

} // namespace asperity::driver
