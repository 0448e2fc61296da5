#include "physics/parts.h"

#include "fem/discretisation.h"
#include "physics/bolt.h"
#include "physics/conduction.h"
#include "physics/fluid/wet_joints.h"
#include "physics/heat_capacity.h"
#include "physics/mass.h"
#include "physics/mass_matrix.h"
#include "physics/roughness_check.h"

#include <numbers>

namespace asperity::driver {
namespace {

template <int dim>
void add_regions(Parts &parts, const Discretisation<dim> &discretisation, const PreparedMesh &whole,
                 const Case &input) {
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    Region &region = parts.regions.emplace_back(
        make_region(discretisation, whole, *whole.boundary_groups[b],
                    {.normals = bool(input.boundaries[b].normal_displacement),
                     .numbers = input.boundaries[b].has_nodal_values()}));
    region.reference_point = input.boundaries[b].reference_point.value_or(region.centroid);
  }
  for (const auto &[name, group] : whole.measured_groups) {
    const auto has_nodal_forces = [&name = name](const ResponseInput &response) {
      return response.has_nodal_forces && response.force_at.text == name;
    };
    parts.measured_regions.emplace(
        name,
        make_region(discretisation, whole, *group,
                    {.numbers = std::ranges::any_of(input.vibration.responses, has_nodal_forces)}));
  }
  for (std::size_t b = 0; b < input.bodies.size(); ++b) {
    if (!input.bodies[b].force && !input.bodies[b].heat.source)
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
        input.bolts[k],
        BoltSection::Shank{seam.axis, modulus_of(whole.mesh, seam.sides, input.bodies)},
        common_settings(whole, seam, input.bodies, input.solver.update),
        connecting(seam, input.bolts[k].heading)));
  }
}

template <int dim>
void add_bulk(Parts &parts, const Discretisation<dim> &discretisation, const Mesh &whole,
              const Case &input) {
  std::vector<SolidBody> bodies;
  bodies.reserve(input.bodies.size());
  for (const Body &body : input.bodies)
    bodies.emplace_back(body, input.space.idealisation);
  parts.mesh = std::make_shared<const LocalMesh>(discretisation.local_mesh(whole));
  parts.solid =
      std::make_shared<Solid>(*parts.mesh, parts.displacement, parts.scalar, std::move(bodies));
  if (input.needs_mass())
    parts.point_masses =
        std::make_shared<PointMasses>(parts.displacement, input.boundaries, parts.regions);
  if (input.needs_nodal_mass())
    parts.mass = make_mass(discretisation, input.bodies, parts.point_masses);
  if (input.needs_mass_matrix() || input.spin)
    parts.mass_matrix = make_mass_matrix(discretisation, input.bodies);
}

template <int dim>
void add_conduction(Parts &parts, const Discretisation<dim> &discretisation, const Case &input) {
  using Products = ScalarCells::Products;
  if (!input.conducts.heat && !input.conducts.current)
    return;
  const auto cells = std::make_shared<const ScalarCells>(discretisation, Products::of_gradients);
  for (const Flow flow : all_flows)
    if (input.conducts[flow])
      parts.conduction[flow] = std::make_shared<BulkConduction>(cells, input.bodies, flow);
  if (input.stores_heat())
    parts.capacity = std::make_shared<HeatCapacity>(
        parts.scalar, std::make_shared<const ScalarCells>(discretisation, Products::of_values),
        input.bodies);
}

template <int dim>
void add_side_areas(Parts &parts, const Discretisation<dim> &discretisation,
                    const PreparedMesh &whole) {
  const auto area_of = [&](const std::vector<CellFace> &side) {
    Group group{.dimension = dim - 1};
    for (const CellFace &entry : side)
      group.elements.push_back(entry.face);
    return make_region(discretisation, whole, group).measure;
  };
  for (const SplitSeam &seam : whole.interfaces)
    parts.side_areas.push_back({area_of(seam.sides[0]), area_of(seam.sides[1])});
}

double cell_length_of(const PreparedMesh &whole, const Case &input) {
  const Mesh &mesh = whole.mesh;
  double sum = 0;
  for (const Element &cell : mesh.cells) {
    const double depth = input.space.is_axisymmetric() ? 2 * std::numbers::pi * mesh.centre(cell)[0]
                                                       : input.bodies[cell.body].thickness;
    sum += mesh.dimension == 3 ? mesh.box(cell).diagonal() / 3 : depth;
  }
  return sum / double(mesh.cells.size());
}

template <int dim>
Parts make_parts_in(const PreparedMesh &whole, const Case &input, const Ranks &ranks,
                    MemoryBudget &memory, Log &log) {
  std::vector<double> thicknesses(input.bodies.size());
  std::ranges::transform(input.bodies, thicknesses.begin(), &Body::thickness);
  const auto discretisation = std::make_shared<const Discretisation<dim>>(
      whole, input.space.is_axisymmetric(), thicknesses, ranks);
  Parts parts{discretisation,         discretisation->displacement,
              discretisation->scalar, whole.size,
              whole.pieces,           whole.symmetries};
  add_regions(parts, *discretisation, whole, input);
  add_connections(parts, *discretisation, whole, input, memory, log);
  add_bulk(parts, *discretisation, whole.mesh, input);
  add_conduction(parts, *discretisation, input);
  if (input.fluid)
    parts.wet_joints = std::make_shared<WetJoints>(make_flow_mesh(whole, input, parts.joints, log),
                                                   parts.joints, parts.displacement);
  parts.cell_length = cell_length_of(whole, input);
  add_side_areas(parts, *discretisation, whole);
  return parts;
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

Parts make_parts(const PreparedMesh &whole, const Case &input, const Ranks &ranks,
                 MemoryBudget &memory, Log &log) {
  return input.space.dimension == 2 ? make_parts_in<2>(whole, input, ranks, memory, log)
                                    : make_parts_in<3>(whole, input, ranks, memory, log);
}

} // namespace asperity::driver
