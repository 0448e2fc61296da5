#include "measure/model_view.h"

#include "base/archive.h"
#include "mesh/deck/element_types.h"

namespace asperity::driver {
namespace {

using Polygon = plot::Polygons::Polygon;

/// A first- or second-order face as flat polygons through all its nodes, which are in the standard
/// order. A line or a point keeps its corners.
std::vector<Polygon> flat_pieces(int dimension, const std::vector<std::uint32_t> &nodes, int part) {
  if (dimension < 2 || nodes.size() <= 4) {
    Polygon whole{.count = dimension < 2 ? dimension + 1 : int(nodes.size()), .part = part};
    std::copy_n(nodes.begin(), whole.count, whole.corners.begin());
    return {whole};
  }
  const std::size_t corners = nodes.size() == 6 ? 3 : 4;
  std::vector<Polygon> pieces;
  for (std::size_t k = 0; k < corners; ++k) {
    const std::uint32_t after = nodes[corners + k];
    const std::uint32_t before = nodes[corners + (k + corners - 1) % corners];
    if (corners == 3)
      pieces.push_back({{nodes[k], after, before}, 3, part, {true, false, true}});
    else
      pieces.push_back({{nodes[k], after, nodes[8], before}, 4, part, {true, false, false, true}});
  }
  if (corners == 3)
    pieces.push_back({{nodes[3], nodes[4], nodes[5]}, 3, part, {}});
  return pieces;
}

/// For each face of a solid, its nodes in the standard order.
std::vector<std::vector<std::size_t>> nodes_of_faces(const Basis &cell) {
  std::vector<std::vector<std::size_t>> faces;
  for (const std::vector<int> &corners : deck::faces_of(cell)) {
    const Basis &face =
        standard_basis(2, corners.size() == 3 ? Family::simplex : Family::cube, cell.degree);
    std::vector<Vector3> references;
    references.reserve(corners.size());
    for (const int corner : corners)
      references.push_back(cell.nodes[corner]);
    const std::vector<Vector3> map = corner_basis(face).fit(references);
    std::vector<std::size_t> &nodes = faces.emplace_back();
    for (const Vector3 &reference : face.nodes)
      nodes.push_back(node_at(cell, corner_basis(face).sample(reference, map).position));
  }
  return faces;
}

/// By the fields' points. Faces between ranks count too, but nobody sees them.
std::vector<Polygon> outer_polygons(const CellFields &fields) {
  struct CellSide {
    std::size_t cell;
    const std::vector<std::size_t> *nodes;
  };
  std::map<const Basis *, std::vector<std::vector<std::size_t>>> sides_of;
  std::map<std::array<std::int64_t, 3>, CellSide> unmatched; // by the three lowest corners
  std::vector<Polygon> polygons;
  for (std::size_t cell = 0; cell < fields.bases.size(); ++cell) {
    const Basis *basis = fields.bases[cell];
    const std::span<const std::int64_t> points = fields.points_of(cell);
    if (basis->dimension == 2) {
      for (const Polygon &piece :
           flat_pieces(2, {points.begin(), points.end()}, fields.body_of(cell)))
        polygons.push_back(piece);
      continue;
    }
    if (!sides_of.contains(basis))
      sides_of[basis] = nodes_of_faces(*basis);
    for (const std::vector<std::size_t> &nodes : sides_of[basis]) {
      const bool is_triangle = nodes.size() == 3 || nodes.size() == 6;
      std::array<std::int64_t, 4> corners = {points[nodes[0]], points[nodes[1]], points[nodes[2]],
                                             is_triangle ? INT64_MAX : points[nodes[3]]};
      std::sort(corners.begin(), corners.end());
      const std::array key = {corners[0], corners[1], corners[2]};
      if (unmatched.erase(key) == 0)
        unmatched[key] = {cell, &nodes};
    }
  }

  for (const auto &[key, side] : unmatched) {
    std::vector<std::uint32_t> points;
    for (const std::size_t node : *side.nodes)
      points.push_back(fields.points_of(side.cell)[node]);
    for (const Polygon &piece : flat_pieces(2, points, fields.body_of(side.cell)))
      polygons.push_back(piece);
  }
  return polygons;
}

/// Numbers the points of some polygons from 0, and returns their old numbers.
std::vector<std::uint32_t> renumber(std::vector<Polygon> &polygons) {
  std::unordered_map<std::uint32_t, std::uint32_t> numbers;
  std::vector<std::uint32_t> old_numbers;
  for (Polygon &polygon : polygons)
    for (std::uint32_t &corner : std::span(polygon.corners).first(polygon.count)) {
      const auto [number, is_new] = numbers.emplace(corner, old_numbers.size());
      if (is_new)
        old_numbers.push_back(corner);
      corner = number->second;
    }
  return old_numbers;
}

template <class Value>
std::vector<Value> gather_list(const std::vector<Value> &own, const Ranks &ranks) {
  ByteWriter out;
  out.put_list(own);
  std::vector<Value> all;
  for (const std::string &bytes : ranks.gather_on_first(std::move(out.bytes)))
    for (const Value &value : ByteReader(bytes, "a picture").get_list<Value>())
      all.push_back(value);
  return all;
}

plot::Polygons gather_polygons(plot::Polygons own, const Ranks &ranks) {
  std::vector<double> counts(ranks.size);
  counts[ranks.rank] = double(own.points.size());
  ranks.sum(counts);
  const auto before =
      std::uint32_t(std::accumulate(counts.begin(), counts.begin() + ranks.rank, 0.0));
  for (Polygon &polygon : own.polygons)
    for (std::uint32_t &corner : polygon.corners)
      corner += before;
  return {gather_list(own.points, ranks), gather_list(own.polygons, ranks)};
}

/// A group of cells is not covered, since that would hide the model.
plot::Polygons cover_of(const Region &region, int dimension, const Ranks &ranks) {
  plot::Polygons own;
  if (region.dimension < dimension)
    for (const Region::Patch &patch : region.patches)
      for (const Polygon &piece :
           flat_pieces(region.dimension, {patch.nodes.begin(), patch.nodes.end()}, 0))
        own.polygons.push_back(piece);
  for (const std::uint32_t node : renumber(own.polygons))
    own.points.push_back(region.positions.at(node));
  return gather_polygons(std::move(own), ranks);
}

/// Such as "held in x, y; pressure". Empty for a boundary that neither holds nor loads in the
/// stage.
Action describe_action(const Boundary &boundary, std::size_t stage) {
  Action action{boundary.heading.name};
  std::vector<std::string> words;
  const auto add = [&](const std::string &what, const VectorSchedule &vector) {
    std::vector<char> axes;
    for (std::size_t c = 0; c < 3; ++c)
      if (vector.components[c].acts_in(stage))
        axes.push_back("xyz"[c]);
    if (!axes.empty())
      words.push_back(fmt::format("{} {}", what, fmt::join(axes, ", ")));
  };
  add("displacement", boundary.displacement);
  add("rotation", boundary.rotation);
  if (boundary.normal_displacement.acts_in(stage))
    words.emplace_back("normal displacement");
  action.is_support = !words.empty();
  add("force", boundary.force);
  add("moment", boundary.moment);
  add("traction", boundary.traction);
  add("nodal force", boundary.nodal_force);
  if (boundary.pressure.acts_in(stage))
    words.emplace_back("pressure");
  if (boundary.fluid_pressure.acts_in(stage))
    words.emplace_back("fluid pressure");
  if (boundary.is_rigid)
    words.emplace_back("rigid");
  action.conditions = fmt::format("{}", fmt::join(words, "; "));
  return action;
}

} // namespace

Skin gather_skin(const CellFields &fields, const Ranks &ranks) {
  plot::Polygons own{{}, outer_polygons(fields)};
  std::vector<Vector3> displacements;
  std::vector<double> stresses;
  std::vector<double> plastic_strains;
  std::vector<double> temperatures;
  const std::vector<vtk::Field> &all = fields.cells.point_fields;
  const auto temperature = std::ranges::find(all, flow_words.heat.level, &vtk::Field::name);
  for (const std::uint32_t point : renumber(own.polygons)) {
    own.points.push_back(fields.position(point));
    displacements.push_back(fields.displacement(point));
    stresses.push_back(von_mises(fields.stress(point)));
    if (const std::optional<std::size_t> field = fields.plastic_strain_field)
      plastic_strains.push_back(all[*field].values[point]);
    if (temperature != all.end())
      temperatures.push_back(temperature->values[point]);
  }
  return {gather_polygons(std::move(own), ranks), gather_list(displacements, ranks),
          gather_list(stresses, ranks), gather_list(plastic_strains, ranks),
          gather_list(temperatures, ranks)};
}

std::vector<Action> gather_actions(const Parts &parts, const Case &input,
                                   const Mechanics *mechanics, std::size_t stage) {
  std::vector<Wrench> totals(input.boundaries.size());
  if (mechanics != nullptr)
    totals = mechanics->problem->boundary_totals(totals.size());

  std::vector<Action> actions;
  for (std::size_t b = 0; b < totals.size(); ++b) {
    Action action = describe_action(input.boundaries[b], stage);
    if (action.conditions.empty())
      continue;
    action.total = totals[b];
    action.place = parts.regions[b].reference_point;
    action.cover = cover_of(parts.regions[b], input.space.dimension, parts.scalar.ranks);
    actions.push_back(std::move(action));
  }
  if (mechanics != nullptr)
    for (const auto &[name, wrench] : mechanics->body_totals())
      actions.push_back({.name = name, .total = wrench});
  return actions;
}

void view_joint(const Joint &joint, const Problem &mechanics, InterfaceResults &results) {
  const Connection &connection = *joint.connection;
  const Interface &interface = joint.interface();
  JointFaces &faces = results.faces;
  faces.points_at.resize(connection.nodes.size());
  faces.normals.resize(connection.nodes.size());
  for (const Connection::SideNode &node : connection.nodes)
    faces.facets.points.push_back(node.position);

  for (std::size_t k = 0; k < connection.points.size(); ++k) {
    const IntegrationPoint &point = interface.points()[k];
    const auto own = std::span(connection.points[k].row).first(point.own_terms);
    const auto distance = [&](const Connection::RowTerm &link) {
      return norm(connection.nodes[link.node].position - point.position);
    };
    const std::size_t nearest = std::ranges::min_element(own, {}, distance)->node;
    faces.points_at[nearest].push_back(k);
    faces.normals[nearest] = point.frame[2];
  }
  results.resultant = connection.on_second_side(mechanics.field, mechanics.solution()).force;

  const auto has_points = [&](std::uint32_t node) { return !faces.points_at[node].empty(); };
  for (const std::vector<std::uint32_t> &face : connection.faces)
    for (const Polygon &piece : flat_pieces(2, face, 0))
      if (std::all_of(piece.corners.begin(), piece.corners.begin() + piece.count, has_points))
        faces.facets.polygons.push_back(piece);
  results.area = connection.area;
}

} // namespace asperity::driver
