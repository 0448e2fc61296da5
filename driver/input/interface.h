#pragma once

#include "input/flow.h"
#include "input/fluid.h"
#include "input/joint_stages.h"
#include "input/roughness.h"
#include "input/settings.h"

#include <asperity/plugin/law_registry.h>

namespace asperity::driver {

enum class WornSurfaces { none, most_worn, all };

/// An Interface subsection.
struct InterfaceInput {
  Heading heading;
  Origin faces; ///< its text names one group of faces, or two
  Roughness roughness;

  std::string law;
  LawInput law_input; ///< without what varies over the joint: the surface and the materials
  Origin bodies;      ///< in place of the faces, if its text is not empty
  JointStages stages;
  Origin adjust;                          ///< its text is a gap or a group of nodes, if any
  std::optional<Parameters> replaced_law; ///< the overclosure law, where a surface takes its place
  bool is_tie = false;
  bool only_pushes = false; ///< it is known to carry no tension, and no shear beyond its friction

  Quadrature quadrature = Quadrature::gauss;
  bool conforming = false;
  std::optional<double> search_distance;
  bool smooths_facets = true, pools_slivers = true;
  bool pairs_curved_faces = true;
  bool checks_roughness = true;
  std::function<double(const Vector3 &)> initial_gap; ///< may be empty
  ByFlow<Conduction> conduction;                      ///< without the bodies' conductivity

  ByFlow<Expression> known_conductance; ///< in the pressure; the conduction has it too

  LayDirection lay;
  Expression sliding_distance;
  WornSurfaces worn_surfaces = WornSurfaces::none;
  Origin wear_origin, worn_surfaces_origin;

  bool has_friction() const { return law_input.friction_coefficient > 0; }
  bool has_wear() const { return law_input.wear_coefficient > 0; }
};

/// With a subsection for each law that has parameters.
Schema interface_schema(const LawRegistry &laws);

/// The surfaces come first, since every other expression may use their Sq.
Roughness read_roughness(const Section &section, const LawRegistry &laws,
                         Roughness::Context context, Questions &questions, Log &log);

/// What an interface needs to know of the rest of the file.
struct InterfaceContext {
  int dimension;
  const UnitNames &units;
  const SolverSettings &solver;
  const ByFlow<bool> &conducts;
  const LawRegistry &laws;
  const Constants &constants;
  bool has_former_tables; ///< see MicroSettings
};

InterfaceInput read_interface(const Section &section, Roughness roughness,
                              const InterfaceContext &context, Questions &questions, Log &log);

} // namespace asperity::driver
