#pragma once

#include "input/flow.h"
#include "input/local_axes.h"
#include "input/schedule.h"
#include "input/staged.h"

namespace asperity::driver {

/// The supports and loads of one group of the mesh, through all stages.
struct Boundary {
  Heading heading;
  VectorSchedule displacement, rotation;
  Schedule normal_displacement;
  VectorSchedule traction, force, moment;
  Schedule pressure, fluid_pressure;
  std::optional<Vector3> reference_point;
  bool is_rigid = false;
  Origin rigid_origin;

  ByFlow<Schedule> level; ///< the temperature and the potential
  Schedule heat_flux, convection, ambient_temperature;
  Schedule emissivity, radiation_temperature;
  Schedule current; ///< a total

  LocalAxes axes; ///< of the displacement and the nodal force
  VectorSchedule nodal_force;
  Schedule nodal_heat;
  double mass = 0, nodal_mass = 0;
  Origin nodal_mass_origin;

  bool has_nodal_values() const { return nodal_force || nodal_heat || nodal_mass > 0; }

  /// Whether it has a condition for this flow.
  bool drives(Flow flow) const;
  bool sinks_heat_in(std::size_t stage) const;

  /// Its conditions for heat other than a temperature.
  std::array<const Schedule *, 4> heat_loads() const {
    return {&heat_flux, &convection, &emissivity, &nodal_heat};
  }
  /// What it radiates to.
  const Schedule &surroundings_in(std::size_t stage) const {
    return radiation_temperature.acts_in(stage) ? radiation_temperature : ambient_temperature;
  }
};

Schema boundary_schema();
Boundary read_boundary(const StagedSections &sections, const LoadContext &context);

} // namespace asperity::driver
