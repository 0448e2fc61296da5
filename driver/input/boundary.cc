#include "input/boundary.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

using VectorKey = std::array<ExpressionKey, 3>;

VectorKey for_each_axis(const std::string &name, const std::string &description,
                        const std::string &variables = "xyzt") {
  VectorKey keys;
  for (std::size_t c = 0; c < keys.size(); ++c)
    keys[c] = {{fmt::format("{} {}", name, "xyz"[c]), "", description}, variables};
  return keys;
}

const VectorKey displacement = for_each_axis("Displacement", "Prescribed displacement.");
const VectorKey traction =
    for_each_axis("Traction", "Force per area, per length or on each point.");
const VectorKey force = for_each_axis(
    "Force", "A total, spread evenly: per depth in a plane model, per ring in axisymmetry.", "t");
const ExpressionKey pressure{{"Pressure", "", "Pushes on outer faces."}};
const ExpressionKey temperature{{"Temperature", "", "Prescribed temperature."}};
const ExpressionKey heat_flux{{"Heat flux", "", "Heat per area, into the body."}};
const ExpressionKey convection{{"Convection coefficient", "", "Heat per area and degree."}};
const ExpressionKey ambient_temperature{{"Ambient temperature", "", "Required with convection."}};
const ExpressionKey potential{{"Potential", "", "Prescribed electric potential."}};

VectorExpression read_vector(const Section &section, const VectorKey &keys, int dimension,
                             const Constants &constants) {
  VectorExpression vector;
  for (std::size_t c = 0; c < keys.size(); ++c)
    vector.components[c] = section.get(keys[c], constants);
  if (dimension == 2 && section.is_set(keys[2]))
    section.reject(keys[2], "A 2D model has no z. Remove it, or set Dimension = 3.");
  return vector;
}

void refuse_idle_loads(const Section &section) {
  for (std::size_t c = 0; c < displacement.size(); ++c)
    for (const ExpressionKey &load : {traction[c], force[c]})
      if (section.is_set(displacement[c]) && section.is_set(load))
        section.reject(load, fmt::format("{} is prescribed here too, so it would do nothing. Keep "
                                         "one of the two.",
                                         displacement[c].name));
  if (section.is_set(convection) != section.is_set(ambient_temperature))
    section.reject(section.is_set(convection) ? ambient_temperature : convection,
                   "Convection needs both a coefficient and an ambient temperature. Set it.");
  if (section.is_set(temperature) && (section.is_set(heat_flux) || section.is_set(convection)))
    section.reject(temperature, "A heat flux or convection here would do nothing. Keep one.");
}

} // namespace

Schema boundary_schema() {
  Schema schema{"Boundary",
                "Conditions on a Gmsh group of points, edges, faces or cells. Every value is an "
                "expression in x, y, z and t. With none, the group is only reported.",
                Schema::Naming::required};
  for (const VectorKey &keys : {displacement, traction, force})
    schema.declare(keys[0], keys[1], keys[2]);
  schema.declare(pressure, temperature, heat_flux, convection, ambient_temperature, potential);
  return schema;
}

Boundary read_boundary(const Section &section, int dimension, const Constants &constants) {
  Boundary boundary{section.heading};
  boundary.displacement = read_vector(section, displacement, dimension, constants);
  boundary.traction = read_vector(section, traction, dimension, constants);
  boundary.force = read_vector(section, force, dimension, constants);
  boundary.pressure = section.get(pressure, constants);
  boundary.level.heat = section.get(temperature, constants);
  boundary.level.current = section.get(potential, constants);
  boundary.heat_flux = section.get(heat_flux, constants);
  boundary.convection = section.get(convection, constants);
  boundary.ambient_temperature = section.get(ambient_temperature, constants);
  refuse_idle_loads(section);
  return boundary;
}

} // namespace asperity::driver
