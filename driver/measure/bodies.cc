#include "measure/bodies.h"

namespace asperity::driver {
namespace {

/// Whether a node of a cell counts.
using NodeFilter = std::function<bool(const LocalMesh::Cell &, const LocalMesh::Node &)>;

void add_if_yielded(const std::string &subject, const SolidCells &cells,
                    const std::vector<NodalState> &states, const NodeFilter &counts,
                    std::vector<Fact> &facts) {
  std::vector<double> by_cell(cells.mesh.cells.size());
  for (std::size_t index = 0; index < by_cell.size(); ++index) {
    const LocalMesh::Cell &cell = cells.mesh.cells[index];
    const std::span<const NodalState> own = cells.nodes_in(states, index);
    for (std::size_t a = 0; a < own.size(); ++a)
      if (own[a].plastic_strain > by_cell[index] && counts(cell, cells.mesh.nodes[cell.nodes[a]]))
        by_cell[index] = own[a].plastic_strain;
  }
  if (const SolidCells::Peak peak = cells.find_peak(by_cell); peak.value > 0)
    facts.push_back(
        {subject, fmt::format("has yielded: the plastic strain is up to {:.3g} %, near ({:.4g})",
                              100 * peak.value, fmt::join(peak.position, ", "))});
}

/// The shank's own body, as far as it hangs together with the section.
NodeFilter within(const BoltSection &bolt) {
  std::set<int> bodies;
  std::set<std::uint32_t> pieces;
  for (const Connection::Point &point : bolt.connection->points)
    bodies.insert({point.bodies.first, point.bodies.second});
  for (const Connection::SideNode &node : bolt.connection->nodes)
    pieces.insert(node.piece);
  return [bodies, pieces](const LocalMesh::Cell &cell, const LocalMesh::Node &node) {
    return bodies.contains(cell.body) && pieces.contains(node.piece);
  };
}

NodeFilter on_side(const Connection &connection, bool is_first) {
  std::set<Node> nodes;
  for (const Connection::SideNode &node : connection.nodes)
    if (node.is_on_first_side == is_first)
      nodes.insert(node.in_mesh);
  return [nodes](const LocalMesh::Cell & /*cell*/, const LocalMesh::Node &node) {
    return nodes.contains(node.in_mesh);
  };
}

} // namespace

NodalResults measure_nodes(const Parts &parts, const Statics &statics) {
  const Solid &solid = *parts.solid;
  const Vector &displacement = statics.mechanics.problem->solution();
  NodalResults results{solid.cells.at_nodes(parts.displacement, displacement),
                       solid.nodal_states(displacement), solid.can_yield()};
  for (const Flow flow : all_flows)
    if (const Conductor *conductor = statics.conductors[flow])
      results.scalars.emplace_back(
          conductor->name(), solid.cells.at_nodes(parts.scalar, conductor->problem->solution()));
  return results;
}

void measure_bodies(const Parts &parts, const std::vector<NodalState> &states, Row &row) {
  const SolidCells &cells = parts.solid->cells;
  std::vector<double> stresses(cells.bodies.size());
  std::vector<double> strains(cells.bodies.size());
  for (std::size_t index = 0; index < cells.mesh.cells.size(); ++index) {
    const int body = cells.mesh.cells[index].body;
    for (const NodalState &state : cells.nodes_in(states, index)) {
      stresses[body] = std::max(stresses[body], von_mises(state.stress));
      strains[body] = std::max(strains[body], state.plastic_strain);
    }
  }
  const Ranks &ranks = parts.scalar.ranks;
  for (std::size_t body = 0; body < cells.bodies.size(); ++body) {
    row.push_back({cells.bodies[body].name + ".peak_stress", ranks.max(stresses[body])});
    row.push_back({cells.bodies[body].name + ".plastic_strain", ranks.max(strains[body])});
  }
}

std::vector<Fact> find_yielded(const Parts &parts, const std::vector<NodalState> &states) {
  std::vector<Fact> facts;
  if (!parts.solid->theory().yields)
    return facts;
  const SolidCells &cells = parts.solid->cells;
  for (int body = 0; body < std::ssize(cells.bodies); ++body)
    add_if_yielded(
        "Body " + cells.bodies[body].name, cells, states,
        [body](const LocalMesh::Cell &cell, const LocalMesh::Node &) { return cell.body == body; },
        facts);
  for (const auto &bolt : parts.bolts)
    add_if_yielded(bolt->bolt.heading.title(), cells, states, within(*bolt), facts);
  for (const Joint &joint : parts.joints)
    for (const bool is_first : {true, false})
      add_if_yielded(fmt::format("The {} face of {}", is_first ? "first" : "second", joint.name()),
                     cells, states, on_side(*joint.connection, is_first), facts);
  return facts;
}

} // namespace asperity::driver
