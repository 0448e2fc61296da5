// A face has as many of the joint's points as it has nodes: its Gauss points where the sides match,
// and else the nodes themselves. One polynomial goes through them.
#include "physics/fluid/wet_joints.h"

#include "fem/field.h"

namespace asperity::driver {
namespace {

/// A node on an edge has a point for each of the faces that meet there.
constexpr unsigned most_points_at_a_node = 3;
constexpr double same_point = 1e-6; // of a face's size

const Basis &gauss_layout(const Basis &basis, std::map<const Basis *, Basis> &known) {
  if (!known.contains(&basis)) {
    std::vector<Vector3> references;
    for (const QuadraturePoint &point : symmetric_rule(basis.dimension, basis.family, basis.degree))
      references.push_back(point.reference);
    known.emplace(&basis, Basis(basis.dimension, basis.family, references));
  }
  return known.at(&basis);
}

/// The points that are nearest to a layout's nodes.
struct FacePoints {
  FacePoints(const FlowMesh::Face &face, const Basis &layout, const Connection &connection,
             const SpatialIndex &index)
      : layout(&layout) {
    const std::vector<IntegrationPoint> &all = connection.interface().points();
    for (const Vector3 &reference : layout.nodes) {
      const Basis::Sample at = face.basis->sample(reference, face.geometry);
      const Vector3 normal = normalised(at.normal(layout.dimension));
      const auto misfit = [&](std::size_t k) {
        const double turn = 1 - std::abs(dot(connection.points[k].frame[2], normal));
        return norm(all[k].position - at.position) + same_point * all[k].face_size * turn;
      };
      const std::size_t best =
          std::ranges::min(index.nearest(at.position, most_points_at_a_node), {}, misfit);
      points.push_back(std::uint32_t(best));
      distance += misfit(best);
    }
  }

  const Basis *layout;
  std::vector<std::uint32_t> points;
  double distance = 0;
};

std::vector<double> roughness_at_points(const Interface &interface) {
  std::map<const bem::ContactSolver *, double> of_solvers = {{nullptr, 0}};
  std::vector<double> found;
  for (std::size_t k = 0; k < interface.points().size(); ++k) {
    const bem::ContactSolver *solver = interface.law(k).micro_solver();
    if (!of_solvers.contains(solver))
      of_solvers[solver] = statistics(solver->surface()).sq;
    found.push_back(of_solvers[solver] * interface.height_scale(k));
  }
  return found;
}

} // namespace

WetJoints::WetJoints(FlowMesh given, const std::vector<Joint> &all, const Field &field)
    : mesh(std::move(given)), field(field), of_cells(mesh.cells.size()),
      at_nodes(mesh.nodes.size()) {
  for (std::size_t joint = 0; joint < all.size(); ++joint)
    if (mesh.wets(joint))
      joints[joint].connection = all[joint].connection;
}

void WetJoints::find_spots(std::size_t joint) {
  std::vector<std::size_t> cells;
  std::vector<Simplex> shapes;
  for (std::size_t k = 0; k < mesh.cells.size(); ++k)
    if (mesh.cells[k].joint == joint) {
      cells.push_back(k);
      shapes.push_back(mesh.shape(mesh.cells[k]));
    }
  const SimplexIndex index(std::move(shapes));
  WetJoint &own = joints.at(joint);
  own.spots.clear();
  for (const IntegrationPoint &point : own.connection->interface().points()) {
    const SimplexIndex::Place place = index.nearest(point.position);
    own.spots.push_back({cells[place.simplex], place.weights});
  }
}

void WetJoints::find_stencils(std::size_t joint) {
  const Connection &connection = *joints.at(joint).connection;
  std::vector<Vector3> positions;
  for (const IntegrationPoint &point : connection.interface().points())
    positions.push_back(point.position);
  const SpatialIndex index(positions);
  std::map<const Basis *, Basis> layouts;
  std::map<std::size_t, FacePoints> of_faces;
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    const FlowMesh::Cell &cell = mesh.cells[k];
    if (cell.joint != joint || !mesh.patches[cell.patch].passes_fluid)
      continue;
    if (const FlowMesh::Face &face = mesh.faces[cell.face]; !of_faces.contains(cell.face)) {
      const FacePoints nodal(face, *face.basis, connection, index);
      const FacePoints inside(face, gauss_layout(*face.basis, layouts), connection, index);
      of_faces.emplace(cell.face, inside.distance < nodal.distance ? inside : nodal);
    }
    const FacePoints &own = of_faces.at(cell.face);
    std::vector<double> weights(own.points.size());
    own.layout->evaluate(cell.reference, weights);
    of_cells[k].clear();
    for (std::size_t n = 0; n < weights.size(); ++n)
      of_cells[k].emplace_back(own.points[n], weights[n]);
  }
}

void WetJoints::follow_points() {
  for (auto &[number, joint] : joints)
    if (joint.pairings != joint.connection->pairings) {
      joint.pairings = joint.connection->pairings;
      find_spots(number);
      find_stencils(number);
      joint.roughness = roughness_at_points(joint.connection->interface());
      joint.connection->fluid_pressures = interpolate(joint, at_nodes);
    }
}

const std::vector<WetJoints::Stencil> &WetJoints::stencils() {
  follow_points();
  return of_cells;
}

const std::vector<double> &WetJoints::roughness(std::size_t joint) {
  follow_points();
  return joints.at(joint).roughness;
}

std::vector<double> WetJoints::interpolate(const WetJoint &joint,
                                           const std::vector<double> &values) const {
  std::vector<double> found(joint.spots.size());
  for (std::size_t k = 0; k < found.size(); ++k)
    for (std::size_t c = 0; c < mesh.corners; ++c)
      found[k] += joint.spots[k].weights[c] * values[mesh.cells[joint.spots[k].cell].nodes[c]];
  return found;
}

std::vector<double> WetJoints::at_points(std::size_t joint, const std::vector<double> &values) {
  follow_points();
  return interpolate(joints.at(joint), values);
}

void WetJoints::push(std::vector<double> pressures) {
  at_nodes = std::move(pressures);
  for (auto &[number, joint] : joints)
    joint.connection->fluid_pressures = at_points(number, at_nodes);
}

void WetJoints::add_residual(const Vector & /*solution*/, Residual &residual) {
  follow_points();
  for (const auto &[number, joint] : joints) {
    const Connection &connection = *joint.connection;
    for (std::size_t k = 0; k < connection.points.size(); ++k) {
      const IntegrationPoint &point = connection.interface().points()[k];
      const Vector3 force = -point.weight * connection.fluid_pressures[k] * point.frame[2];
      for (std::size_t t = 0; t < point.row.size(); ++t)
        if (const std::size_t node = connection.nodes[connection.points[k].row[t].node].number;
            field.owns(node))
          field.add_at(node, point.influence(t, force), residual.outer);
    }
  }
}

} // namespace asperity::driver
