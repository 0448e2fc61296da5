#include "physics/connection.h"

#include "base/archive.h"
#include "base/progress.h"
#include "fem/discretisation.h"

#include <asperity/plugin/interface_element.h>

#include <sstream>

namespace asperity::driver {
namespace {

/// In the bulk's stiffness: enough for the linear solver where every slider slips.
constexpr double regularising_spring = 1e-4;

/// The element touches only locally owned entries, and reaches them faster this way than through
/// Trilinos's index map.
template <class Value> struct OwnedEntries {
  std::span<Value> values;
  const Field &field;

  std::size_t size() const { return field.owned_unknowns.size(); }
  Value &operator()(std::size_t unknown) const { return values[unknown - field.first_unknown()]; }
};

template <int dim> class ConnectionIn : public Connection {
public:
  using Faces = typename InterfaceElement<dim>::Faces;

  ConnectionIn(const Discretisation<dim> &discretisation, const Faces &first, const Faces &second,
               const InterfaceSettings &settings)
      : field(discretisation.displacement),
        element(discretisation.vector_dofs, discretisation.mesh.mappings, field.ties, first, second,
                nullptr, settings) {}

  Interface &interface() const override { return element; }

  std::vector<Vector3> jumps_at(const Vector &solution) const override {
    return element.jumps_at(entries_of(solution));
  }
  std::vector<Vector3> jump_changes(const Vector &increment) const override {
    return element.jump_changes(entries_of(increment));
  }
  void pair_again(const Vector &solution, const Vector &committed) override {
    const Activity activity("pairing the faces of " + heading.name);
    element.pair_again(entries_of(solution), entries_of(committed));
    describe_points();
  }
  void linearise(const Vector &solution, Stiffening /*stiffening*/) override {
    element.linearise_at(entries_of(solution));
  }

  void set_time(const Instant &instant) override {
    element.set_time(instant.time);
    if (widening)
      element.set_widening(widening(instant));
  }

  void add_residual(const Vector &solution, Residual &residual) override {
    const Activity activity = watch_laws();
    const OwnedEntries<double> forces{owned(residual.inner), field};
    element.add_forces(entries_of(solution), field.ties, forces);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double weight = element.points()[k].weight;
      const PointResult &result = element.results()[k];
      const double stiffness = weight * (result.tangent[0][0] + result.tangent[2][2]);
      residual.passing_squared += std::pow(weight * norm(result.traction), 2);
      const IntegrationPoint &point = element.points()[k];
      const double lever = element.follows_faces() ? std::abs(point.meshed_gap) + point.sag : 0;
      residual.sensitivity_squared +=
          std::pow(stiffness * (residual.largest_entry + std::abs(result.closure()) + lever), 2);
    }
  }

  bool has_converged(const Allowance &allowance) const override {
    return element.converged(allowance.tolerance) ||
           (allowance.force && element.misfit() <= *allowance.force);
  }

  double step_length(const Vector &step) const override {
    return element.step_length(entries_of(step));
  }
  void update(const Vector &solution) override {
    const Activity activity = watch_laws();
    element.update(entries_of(solution));
  }
  void regularise() override {
    element.decouple();
    element.steady(regularising_spring);
  }
  double excess_work() const override { return searches_line ? element.excess_work() : 0; }
  void undo_update() override { element.undo_update(); }
  void commit() override { element.commit(); }

private:
  /// A table may take long to reach a new load. The count is that of the first point's law.
  Activity watch_laws() const {
    return Activity([this] {
      return fmt::format("the law of {}, {} micro solves so far", heading.name,
                         element.law(0).micro_solves());
    });
  }

  OwnedEntries<const double> entries_of(const Vector &vector) const {
    return {owned(vector), field};
  }

  const Field &field;
  mutable InterfaceElement<dim> element;
};

/// Those of a side's faces whose cells this rank owns.
template <int dim>
typename InterfaceElement<dim>::Faces own_faces(const Discretisation<dim> &discretisation,
                                                const std::vector<CellFace> &side) {
  const DistributedMesh<dim> &mesh = discretisation.mesh;
  typename InterfaceElement<dim>::Faces faces;
  for (const CellFace &entry : side) {
    const std::optional<int> index = mesh.owned_index(entry.cell);
    if (!index)
      continue;
    const typename Discretisation<dim>::Cell cell(&mesh.triangulation, 0, *index,
                                                  &discretisation.vector_dofs);
    std::map<unsigned int, Node>
        node_of_vertex; // an element's first support points are its vertices
    for (const unsigned int v : cell->vertex_indices())
      node_of_vertex[cell->vertex_index(v)] = mesh.nodes[mesh.cells[*index].nodes[v]].number;
    for (const unsigned int f : cell->face_indices()) {
      std::vector<Node> corners;
      for (const unsigned int v : cell->face(f)->vertex_indices())
        corners.push_back(node_of_vertex.at(cell->face(f)->vertex_index(v)));
      std::sort(corners.begin(), corners.end());
      if (corners == entry.face.key())
        faces.emplace_back(cell, f);
    }
  }
  return faces;
}

template <int dim>
std::vector<Connection::SideNode> gather_nodes(const Discretisation<dim> &discretisation,
                                               const SplitSeam &seam) {
  const DistributedMesh<dim> &mesh = discretisation.mesh;
  std::set<Node> own;
  for (const std::vector<CellFace> &side : seam.sides)
    for (const CellFace &entry : side)
      if (mesh.owned_index(entry.cell))
        own.insert(entry.face.nodes.begin(), entry.face.nodes.end());
  ByteWriter out;
  for (const Node node : own) {
    const std::uint32_t local = mesh.local_node(node).value();
    out.put(Connection::SideNode{discretisation.field_node[local], mesh.nodes[local].piece,
                                 seam.first_nodes.contains(node), mesh.nodes[local].position,
                                 node});
  }

  std::vector<Connection::SideNode> nodes;
  for (const std::string &bytes : discretisation.scalar.ranks.gather(out.bytes))
    for (ByteReader in(bytes, "nodes"); in.remaining() > 0;)
      nodes.push_back(in.get<Connection::SideNode>());
  std::sort(nodes.begin(), nodes.end(),
            [](const auto &a, const auto &b) { return a.number < b.number; });
  const auto is_same = [](const auto &a, const auto &b) { return a.number == b.number; };
  nodes.erase(std::unique(nodes.begin(), nodes.end(), is_same), nodes.end());
  return nodes;
}

std::vector<std::vector<std::uint32_t>>
faces_by_places(const SplitSeam &seam, const std::vector<Connection::SideNode> &nodes) {
  std::map<Node, std::uint32_t> places;
  for (std::uint32_t place = 0; place < nodes.size(); ++place)
    places[nodes[place].in_mesh] = place;
  std::vector<std::vector<std::uint32_t>> faces;
  for (const std::vector<CellFace> &side : seam.sides)
    for (const CellFace &entry : side) {
      std::vector<std::uint32_t> &face = faces.emplace_back();
      for (const Node node : entry.face.nodes)
        face.push_back(places.at(node));
    }
  return faces;
}

Connection::Point describe_point(const IntegrationPoint &point, int dimension,
                                 const std::vector<Connection::SideNode> &nodes,
                                 const BodyPair &bodies) {
  Connection::Point described{.bodies = bodies, .frame = point.frame};
  for (const IntegrationPoint::Term &term : point.row) {
    const std::size_t number = term.dofs[0] / dimension;
    const auto node = std::partition_point(
        nodes.begin(), nodes.end(), [&](const auto &other) { return other.number < number; });
    const bool carries_the_point = described.row.size() < point.own_terms;
    if (carries_the_point && !node->is_on_first_side)
      described.sense = -1;
    described.row.push_back({std::size_t(node - nodes.begin()), term.coefficient});
  }
  const std::span<Connection::RowTerm> row = described.row;
  for (const auto side : {row.first(point.own_terms), row.subspan(point.own_terms)}) {
    double sum = 0;
    for (const Connection::RowTerm &term : side)
      sum += term.coefficient;
    for (Connection::RowTerm &term : side)
      term.share = term.coefficient / sum;
  }
  return described;
}

std::vector<Vector3> values_at(const std::vector<Connection::SideNode> &nodes, const Field &field,
                               const Vector &vector) {
  const std::size_t components = field.components;
  std::vector<double> flat(nodes.size() * components);
  for (std::size_t k = 0; k < nodes.size(); ++k)
    if (field.owns(nodes[k].number))
      std::copy_n(&owned(vector)[field.unknown(nodes[k].number - field.first_node)], components,
                  &flat[k * components]);
  field.ranks.sum(flat);
  std::vector<Vector3> values(nodes.size());
  for (std::size_t k = 0; k < nodes.size(); ++k)
    std::copy_n(&flat[k * components], components, values[k].begin());
  return values;
}

} // namespace

void Connection::describe_points() {
  points.clear();
  area = 0;
  for (const IntegrationPoint &point : interface().points()) {
    points.push_back(describe_point(point, dimension, nodes, bodies_at(point.position)));
    area += point.weight;
  }
  ++pairings;
}

void Connection::follow_faces() {
  interface().follow_faces();
  describe_points();
}

void Connection::revert() {
  const std::size_t before = interface().revision();
  interface().revert();
  if (interface().revision() != before)
    describe_points();
}

std::string Connection::save() const {
  std::ostringstream history;
  interface().save(history);
  return std::move(history).str();
}

void Connection::load(const std::string &history) {
  std::istringstream stream(history);
  interface().load(stream);
  if (interface().follows_faces())
    describe_points();
}

SpringRows Connection::springs() const {
  SpringRows found{int(directions.size())};
  for (std::size_t k = 0; k < points.size(); ++k)
    for (const std::size_t direction : directions) {
      SpringRows::Row &row = found.rows.emplace_back();
      for (const auto &[unknown, weight] : interface().jump_row(k, direction))
        row.push_back({unknown, weight});
    }
  return found;
}

std::vector<Matrix3> Connection::as_springs(const std::vector<Matrix3> &tangents) const {
  std::vector<Matrix3> found(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    for (std::size_t i = 0; i < directions.size(); ++i)
      for (std::size_t j = 0; j < directions.size(); ++j)
        found[k][i][j] = interface().points()[k].weight * tangents[k][directions[i]][directions[j]];
  return found;
}

std::vector<Matrix3> Connection::spring_stiffnesses() const {
  return as_springs(interface().tangents());
}

std::vector<double> Connection::scalar_jumps(const Field &field, const Vector &level) const {
  const std::vector<Vector3> values = values_at(nodes, field, level);
  std::vector<double> found(points.size());
  // Relative to one node, so that what both sides have in common leaves no round-off.
  for (std::size_t k = 0; k < points.size(); ++k)
    for (const auto &[node, coefficient, share] : points[k].row)
      found[k] += coefficient * (values[node][0] - values[points[k].row[0].node][0]);
  return found;
}

std::vector<std::array<double, 2>> Connection::side_levels(const Field &field,
                                                           const Vector &level) const {
  const std::vector<Vector3> values = values_at(nodes, field, level);
  std::vector<std::array<double, 2>> found(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    for (std::size_t t = 0; t < points[k].row.size(); ++t) {
      const RowTerm &term = points[k].row[t];
      const bool is_second = (t < interface().points()[k].own_terms) == (points[k].sense < 0);
      found[k][is_second ? 1 : 0] += term.share * values[term.node][0];
    }
  return found;
}

void Connection::share_out(const std::vector<double> &per_area, const Field &field,
                           Vector &amounts) const {
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double half = interface().points()[k].weight * per_area[k] / 2;
    for (const RowTerm &term : points[k].row)
      if (const std::size_t node = nodes[term.node].number; field.owns(node))
        owned(amounts)[node - field.first_node] += term.share * half;
  }
}

Wrench Connection::on_second_side(const Field &field, const Vector &displacement) const {
  const std::vector<Vector3> moves = interface().follows_faces()
                                         ? values_at(nodes, field, displacement)
                                         : std::vector<Vector3>(nodes.size());
  Wrench total;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const IntegrationPoint &point = interface().points()[k];
    Vector3 traction = interface().results()[k].traction * point.frame;
    if (fluid_pressures.size() == points.size())
      traction += fluid_pressures[k] * point.frame[2];
    for (std::size_t t = 0; t < point.row.size(); ++t) {
      const std::size_t node = points[k].row[t].node;
      if ((t < point.own_terms) == (points[k].sense < 0))
        total.add(nodes[node].position + moves[node], point.influence(t, -point.weight * traction));
    }
  }
  return total;
}

InterfaceSettings common_settings(const PreparedMesh &whole, const SplitSeam &seam,
                                  const std::vector<Body> &bodies, Update update) {
  InterfaceSettings settings;
  settings.update = update;
  settings.model_size = whole.span;
  settings.bulk_stiffness = modulus_of(whole.mesh, seam.sides, bodies) / whole.span;
  settings.facet_divisions = whole.mesh.divisions;
  settings.former_points = whole.has_former_points;
  settings.search_distance = seam.search_distance;
  settings.thickness = thickness_of(whole.mesh, seam.sides, bodies);
  for (const Symmetry &symmetry : whole.symmetries)
    settings.symmetry_planes.push_back(symmetry.plane);

  const auto [first, second] = softest_bodies(whole.mesh, seam.sides, bodies);
  const double stiffer_by =
      bodies[first].elasticity.young_modulus - bodies[second].elasticity.young_modulus;
  settings.second_carries_if_equal = stiffer_by == 0 ? !seam.has_names_in_order : stiffer_by > 0;
  return settings;
}

template <int dim>
std::shared_ptr<Connection> connect(const Discretisation<dim> &discretisation,
                                    const SplitSeam &seam, const Heading &heading,
                                    const BodiesAt &bodies_at, InterfaceSettings settings) {
  settings.axisymmetric = discretisation.is_axisymmetric;
  std::shared_ptr<Connection> connection;
  try {
    connection = std::make_shared<ConnectionIn<dim>>(
        discretisation, own_faces(discretisation, seam.sides[0]),
        own_faces(discretisation, seam.sides[1]), settings);
  } catch (const InputError &error) {
    const std::string file = heading.place.substr(0, heading.place.rfind(':') + 1);
    const bool names_its_line = !file.empty() && std::string_view(error.what()).starts_with(file);
    if (names_its_line)
      throw;
    fail("{}: {}", heading.subject(), error.what());
  }

  connection->heading = heading;
  connection->bulk_stiffness = settings.bulk_stiffness;
  connection->nodes = gather_nodes(discretisation, seam);
  if (dim == 3)
    connection->faces = faces_by_places(seam, connection->nodes);
  connection->dimension = dim;
  connection->bodies_at = bodies_at;
  connection->describe_points();
  connection->holds_shear = connection->interface().law(0).traits().carries_shear;
  for (std::size_t tangent = 0; tangent + 1 < dim && connection->holds_shear; ++tangent)
    connection->directions.push_back(tangent);
  connection->directions.push_back(2);
  return connection;
}

template std::shared_ptr<Connection> connect(const Discretisation<2> &, const SplitSeam &,
                                             const Heading &, const BodiesAt &, InterfaceSettings);
template std::shared_ptr<Connection> connect(const Discretisation<3> &, const SplitSeam &,
                                             const Heading &, const BodiesAt &, InterfaceSettings);

} // namespace asperity::driver
