#include "analysis/parts.h"

#include "analysis/overview.h"
#include "fem/discretisation.h"
#include "physics/bolt.h"
#include "physics/conduction.h"
#include "physics/mass.h"
#include "physics/mass_matrix.h"
#include "physics/roughness_check.h"

namespace asperity::driver {
namespace {

template <int dim>
void add_regions(Parts &parts, const Discretisation<dim> &discretisation, const PreparedMesh &whole,
                 const Case &input) {
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    Region &region =
        parts.regions.emplace_back(make_region(discretisation, whole, *whole.boundary_groups[b],
                                               bool(input.boundaries[b].normal_displacement)));
    region.reference_point = input.boundaries[b].reference_point.value_or(region.centroid);
  }
  for (const Group *group : whole.measured_groups)
    parts.measured_regions.push_back(make_region(discretisation, whole, *group));
  for (std::size_t b = 0; b < input.bodies.size(); ++b) {
    if (!input.bodies[b].force)
      continue;
    Group cells{.dimension = dim};
    for (const Element &cell : whole.mesh.cells)
      if (cell.body == int(b))
        cells.elements.push_back(cell);
    parts.body_regions.emplace(b, make_region(discretisation, whole, cells));
  }
}

template <int dim>
void add_connections(Parts &parts, const Discretisation<dim> &discretisation,
                     const PreparedMesh &whole, const Case &input, MemoryBudget &memory, Log &log) {
  const auto connecting = [&](const SplitSeam &seam, const Heading &heading) -> Connect {
    return [&](const InterfaceSettings &settings) {
      return connect(discretisation, seam, heading,
                     find_bodies(whole.mesh, seam.sides, input.bodies), settings);
    };
  };
  for (std::size_t k = 0; k < input.interfaces.size(); ++k) {
    const InterfaceInput &interface = input.interfaces[k];
    const SplitSeam &seam = whole.interfaces[k];
    const JointMaterials materials{input.laws, input.bodies,
                                   find_bodies(whole.mesh, seam.sides, input.bodies)};
    parts.joints.push_back(make_joint(
        interface, materials, common_settings(whole, seam, input.bodies, input.solver.update),
        connecting(seam, interface.heading), log));
    check_roughness(parts.joints.back(), input, whole.size, log);
    check_joint(parts.joints.back(), input.conducts, memory, log);
  }
  for (std::size_t k = 0; k < input.bolts.size(); ++k) {
    const SplitSeam &seam = whole.bolts[k];
    parts.bolts.push_back(std::make_shared<BoltSection>(
        input.bolts[k], discretisation.displacement,
        BoltSection::Shank{seam.axis, modulus_of(whole.mesh, seam.sides, input.bodies)},
        common_settings(whole, seam, input.bodies, input.solver.update),
        connecting(seam, input.bolts[k].heading)));
  }
}

template <int dim>
void add_bulk(Parts &parts, const Discretisation<dim> &discretisation, const Case &input) {
  const std::vector<Material> materials = materials_of(input.bodies, input.space.idealisation);
  parts.elasticity = make_elasticity(discretisation, materials);
  if (input.gravity || input.solver.inertia_relief)
    parts.mass = make_mass(discretisation, input.bodies);
  if (input.needs_mass_matrix())
    parts.mass_matrix = make_mass_matrix(discretisation, input.bodies);
  const auto expands = [](const Body &body) { return body.expansion != 0; };
  if (std::any_of(input.bodies.begin(), input.bodies.end(), expands))
    parts.thermal_strain = make_thermal_strain(discretisation, materials);
  for (const Flow flow : all_flows)
    if (input.conducts[flow])
      parts.conduction[flow] =
          make_conduction(discretisation, conductivities_of(input.bodies, flow));
}

template <int dim>
void add_overview(Parts &parts, const Discretisation<dim> &discretisation,
                  const PreparedMesh &whole, const Case &input) {
  parts.overview = describe_mesh(whole.mesh, input.space);
  const auto area_of = [&](const std::vector<CellFace> &side) {
    Group group{.dimension = dim - 1};
    for (const CellFace &entry : side)
      group.elements.push_back(entry.face);
    return make_region(discretisation, whole, group).measure;
  };
  for (std::size_t k = 0; k < parts.joints.size(); ++k) {
    const Sides &sides = whole.interfaces[k].sides;
    for (const Fact &fact : describe_joint(parts.joints[k], {area_of(sides[0]), area_of(sides[1])}))
      parts.overview.push_back(fact);
  }
  for (std::size_t k = 0; k < parts.bolts.size(); ++k)
    parts.overview.push_back(describe_bolt(*parts.bolts[k]));
  for (const Symmetry &symmetry : whole.symmetries)
    parts.overview.push_back(describe_symmetry(symmetry, input.boundaries));
}

} // namespace

std::vector<std::shared_ptr<Connection>> Parts::connections() const {
  std::vector<std::shared_ptr<Connection>> all;
  all.reserve(joints.size() + bolts.size());
  for (const Joint &joint : joints)
    all.push_back(joint.connection);
  for (const auto &bolt : bolts)
    all.push_back(bolt->connection);
  return all;
}

std::vector<double> conductivities_of(const std::vector<Body> &bodies, Flow flow) {
  std::vector<double> conductivities;
  conductivities.reserve(bodies.size());
  for (const Body &body : bodies)
    conductivities.push_back(body.conductivity[flow]);
  return conductivities;
}

template <int dim>
Parts make_parts(const Discretisation<dim> &discretisation, const PreparedMesh &whole,
                 const Case &input, MemoryBudget &memory, Log &log) {
  Parts parts{discretisation.displacement, discretisation.scalar, whole.size, whole.pieces,
              whole.symmetries};
  add_regions(parts, discretisation, whole, input);
  add_connections(parts, discretisation, whole, input, memory, log);
  add_bulk(parts, discretisation, input);
  add_overview(parts, discretisation, whole, input);
  return parts;
}

template Parts make_parts(const Discretisation<2> &, const PreparedMesh &, const Case &,
                          MemoryBudget &, Log &);
template Parts make_parts(const Discretisation<3> &, const PreparedMesh &, const Case &,
                          MemoryBudget &, Log &);

} // namespace asperity::driver
