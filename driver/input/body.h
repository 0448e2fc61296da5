#pragma once

#include "input/body_heat.h"
#include "input/by_temperature.h"
#include "input/declared.h"
#include "input/flow.h"
#include "input/log.h"
#include "input/origin.h"
#include "input/schedule.h"
#include "input/staged.h"

#include <asperity/bem/surface.h>

namespace asperity::driver {

/// What may depend on the temperature.
struct BodyTables {
  ByTemperature young_modulus, poisson_ratio;
  FlowCurves flow_curves;
  ByTemperature expansion; ///< the mean from `expansion_zero` to that temperature
  std::optional<double> expansion_zero;

  bool changes_material() const {
    return young_modulus.varies() || poisson_ratio.varies() || flow_curves.varies();
  }

  /// Of a place that has warmed by `rise` from its reference temperature.
  double thermal_strain(double reference, double rise) const;
};

/// The material of a group of cells. Its plain values are those at the reference temperature.
struct Body {
  Heading heading;
  bem::Elasticity elasticity;
  FlowCurve flow_curve; ///< empty if it stays elastic
  double hardness = HUGE_VAL;
  BodyHeat heat;
  double starting_temperature = 0; ///< the initial or the reference one, or else a guess
  ByFlow<double> conductivity;     ///< at that
  BodyTables tables;               ///< without an expansion in a model without temperatures
  double reference_temperature = 0;
  std::shared_ptr<const ValueTable> nodal_reference; ///< in its place, if set
  double thickness = 1;
  double density = 0;
  VectorSchedule force; ///< per volume
  std::array<Expression, 3> initial_velocity;
  bool has_incompatible_modes = true;
  bool has_reduced_rule = false;
  bool states_modulus = false;
  bool states_expansion = false;
  bool states_thickness = false;
  bool has_typed_hardness = false;
  bool states_reference_temperature = false;

  bool expands() const { return tables.expansion.varies() || tables.expansion(0) != 0; }

  /// A yield stress gives one too.
  bool states_hardness() const { return has_typed_hardness || !flow_curve.empty(); }
};

Schema body_schema();
/// A value that is needed and not set gets a stand-in; see ask_about_bodies.
Body read_body(const StagedSections &sections, const LoadContext &context, Log &log);

} // namespace asperity::driver
