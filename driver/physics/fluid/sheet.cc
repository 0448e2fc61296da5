// Each face is cut along a grid in its own coordinates, on its curved geometry. A square of that
// grid becomes four triangles about its middle, so that no numbering of the corners shows.
#include "physics/fluid/sheet.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr int segments_in_a_face = 8;

/// Every weight of a corner at a node of a grid is a whole number of these parts.
constexpr double weight_parts = 14400;

/// In sizes of a cell. Two meshes of one curved rim differ by less, so such an overhang is none.
constexpr double least_overhang = 0.0731;
/// A cut nearer than this share of a side to its covered end goes through that end.
constexpr double least_cut = 0.0317;
constexpr int cut_bisections = 40;

/// Two rims run together if they are this near, in sizes of the larger cell, and the cells lie to
/// the same side of them.
constexpr double rims_apart = 0.237, same_inward = 0.61;

/// A place that is as near to the rim as to any cell, within this share, is nearest to the rim.
constexpr double same_distance = 1e-6;

using References = std::vector<Vector3>;

std::vector<References> grid_in(const Basis &basis) {
  const int count = basis.dimension == 1 ? segments_in_a_face : basis.degree + 1;
  const auto at = [&](double i, double j) { return Vector3{i / count, j / count, 0}; };
  std::vector<References> cells;
  for (int i = 0; i < count && basis.dimension == 1; ++i)
    cells.push_back({at(i, 0), at(i + 1, 0)});
  for (int j = 0; j < count && basis.dimension == 2; ++j)
    for (int i = 0; i < count; ++i) {
      const std::array square = {at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)};
      for (std::size_t c = 0; c < 4 && basis.family == Family::cube; ++c)
        cells.push_back({square[c], square[(c + 1) % 4], at(i + 0.5, j + 0.5)});
      if (basis.family == Family::simplex && i + j < count)
        cells.push_back({square[0], square[1], square[3]});
      if (basis.family == Family::simplex && i + j + 1 < count)
        cells.push_back({square[1], square[2], square[3]});
    }
  return cells;
}

/// The weights of the mesh's nodes at a place, which are the same from every face that has it.
using Recipe = std::map<Node, long>;

Recipe recipe_at(const Element &face, const Vector3 &reference) {
  std::vector<double> weights(face.corners());
  corner_basis(*face.basis).evaluate(reference, weights);
  Recipe recipe;
  for (std::size_t c = 0; c < weights.size(); ++c)
    if (const long parts = std::lround(weights[c] * weight_parts); parts > 0)
      recipe[face.nodes[c]] = parts;
  return recipe;
}

std::vector<Sheet::Rim> find_rim(const Sheet &sheet) {
  std::map<std::array<std::uint32_t, 2>, std::size_t> cell_of;
  for (std::size_t k = 0; k < sheet.cells.size(); ++k)
    for (std::size_t c = 0; c < sheet.corners; ++c) {
      const auto &nodes = sheet.cells[k].nodes;
      const auto [low, high] = std::minmax(nodes[c], nodes[sheet.corners == 2 ? c : (c + 1) % 3]);
      if (const auto [side, is_new] = cell_of.insert({{low, high}, k}); !is_new)
        cell_of.erase(side);
    }
  std::vector<Sheet::Rim> rim;
  rim.reserve(cell_of.size());
  for (const auto &[nodes, cell] : cell_of)
    rim.push_back({cell, nodes});
  return rim;
}

template <class Part>
std::vector<Simplex> shapes_of(const Sheet &sheet, const std::vector<Part> &parts) {
  std::vector<Simplex> shapes;
  shapes.reserve(parts.size());
  for (const Part &part : parts)
    shapes.push_back(sheet.shape(part));
  return shapes;
}

/// Cuts a sheet's cells along the rim of a cover.
class Cutter {
public:
  Cutter(const Sheet &whole, const Cover &cover);

  Sheet part;
  /// Of each node that a cut has made, the side that it lies on.
  std::map<std::uint32_t, std::array<std::uint32_t, 2>> cut_sides;

private:
  struct Corner {
    std::uint32_t node;
    Vector3 reference;
  };
  Corner cut_between(const Corner &covered, const Corner &beyond);
  void add_covered_part(const Sheet::Cell &cell);
  void add_polygon(std::size_t face, const std::vector<Corner> &outline);

  const Cover &cover;
  std::vector<double> overhangs;
  std::map<std::array<std::uint32_t, 2>, std::pair<std::uint32_t, double>> cuts; // node and share
};

Cutter::Cutter(const Sheet &whole, const Cover &cover)
    : part{whole.corners, whole.nodes}, cover(cover), overhangs(whole.nodes.size()) {
  std::vector<double> sizes(whole.nodes.size());
  for (const Sheet::Cell &cell : whole.cells)
    for (const std::uint32_t node : std::span(cell.nodes).first(whole.corners))
      sizes[node] = std::max(sizes[node], whole.shape(cell).diameter());
  for (std::size_t node = 0; node < sizes.size(); ++node)
    if (const double overhang = cover.overhang(whole.nodes[node]);
        overhang > least_overhang * sizes[node])
      overhangs[node] = overhang;
  for (const Sheet::Cell &cell : whole.cells)
    add_covered_part(cell);
}

/// The overhang is 0 up to the rim and then rises evenly, so it is half way up half way from there.
Cutter::Corner Cutter::cut_between(const Corner &covered, const Corner &beyond) {
  const std::array side = {covered.node, beyond.node};
  if (!cuts.contains(side)) {
    const Vector3 start = part.nodes[covered.node];
    const Vector3 way = part.nodes[beyond.node] - start;
    double low = 0;
    double high = 1;
    for (int k = 0; k < cut_bisections; ++k) {
      const double middle = (low + high) / 2;
      (cover.overhang(start + middle * way) < overhangs[beyond.node] / 2 ? low : high) = middle;
    }
    const double share = 2 * low - 1;
    cuts[side] = {covered.node, 0};
    if (share > least_cut) {
      cuts[side] = {std::uint32_t(part.nodes.size()), share};
      cut_sides[std::uint32_t(part.nodes.size())] = side;
      part.nodes.push_back(start + share * way);
    }
  }
  const auto [node, share] = cuts[side];
  return {node, covered.reference + share * (beyond.reference - covered.reference)};
}

void Cutter::add_covered_part(const Sheet::Cell &cell) {
  std::vector<Corner> outline;
  const auto add = [&](const Corner &corner) {
    if (std::ranges::count(outline, corner.node, &Corner::node) == 0)
      outline.push_back(corner);
  };
  for (std::size_t c = 0; c < part.corners; ++c) {
    const std::size_t next = (c + 1) % part.corners;
    const Corner from{cell.nodes[c], cell.references[c]};
    const Corner to{cell.nodes[next], cell.references[next]};
    const bool starts_covered = overhangs[from.node] == 0;
    if (starts_covered)
      add(from);
    if (starts_covered != (overhangs[to.node] == 0))
      add(starts_covered ? cut_between(from, to) : cut_between(to, from));
  }
  add_polygon(cell.face, outline);
}

void Cutter::add_polygon(std::size_t face, const std::vector<Corner> &outline) {
  const auto add_cell = [&](const std::vector<Corner> &corners) {
    Sheet::Cell &cell = part.cells.emplace_back(Sheet::Cell{face});
    for (std::size_t c = 0; c < corners.size(); ++c) {
      cell.nodes.at(c) = corners[c].node;
      cell.references.at(c) = corners[c].reference;
    }
  };
  if (outline.size() == part.corners)
    add_cell(outline);
  if (outline.size() <= part.corners)
    return;
  Corner middle{std::uint32_t(part.nodes.size()), {}};
  Vector3 position{};
  for (const Corner &corner : outline) {
    middle.reference += (1 / double(outline.size())) * corner.reference;
    position += (1 / double(outline.size())) * part.nodes[corner.node];
  }
  part.nodes.push_back(position);
  for (std::size_t c = 0; c < outline.size(); ++c)
    add_cell({outline[c], outline[(c + 1) % outline.size()], middle});
}

} // namespace

void add_wet_edges(const Element &face, std::size_t boundary, WetEdges &edges) {
  const std::size_t count = face.corners();
  for (std::size_t c = 0; c < count; ++c) {
    std::set<Node> corners = {face.nodes[c]};
    if (count > 2)
      corners.insert(face.nodes[(c + 1) % count]);
    edges[{corners.begin(), corners.end()}].insert(boundary);
  }
}

Simplex Sheet::shape(const Cell &cell) const {
  Simplex simplex{.count = corners};
  for (std::size_t c = 0; c < corners; ++c)
    simplex.corners[c] = nodes[cell.nodes[c]];
  return simplex;
}

Simplex Sheet::shape(const Rim &edge) const {
  return {{nodes[edge.nodes[0]], nodes[edge.nodes[1]]}, corners - 1};
}

Vector3 Sheet::inward(const Rim &edge) const {
  const Cell &cell = cells[edge.cell];
  std::size_t far = 0;
  while (std::ranges::count(edge.nodes, cell.nodes[far]) > 0)
    ++far;
  return normalised(shape(cell).gradients()[far]);
}

Sheet make_sheet(const Mesh &mesh, const std::vector<CellFace> &side, const WetEdges &wet) {
  Sheet sheet{std::size_t(mesh.dimension)};
  std::map<Recipe, std::uint32_t> numbers;
  std::vector<const Recipe *> recipes;
  for (std::size_t f = 0; f < side.size(); ++f) {
    const Element &face = side[f].face;
    const std::vector<Vector3> geometry = mesh.shape(face);
    for (const References &references : grid_in(*face.basis)) {
      Sheet::Cell &cell = sheet.cells.emplace_back(Sheet::Cell{f});
      for (std::size_t c = 0; c < references.size(); ++c) {
        const auto [entry, is_new] =
            numbers.emplace(recipe_at(face, references[c]), numbers.size());
        if (is_new) {
          recipes.push_back(&entry->first);
          sheet.nodes.push_back(face.basis->sample(references[c], geometry).position);
        }
        cell.nodes.at(c) = entry->second;
        cell.references.at(c) = references[c];
      }
    }
  }

  sheet.rim = find_rim(sheet);
  for (Sheet::Rim &edge : sheet.rim) {
    std::set<Node> corners;
    for (const std::uint32_t node : edge.nodes)
      for (const auto &[corner, parts] : *recipes[node])
        corners.insert(corner);
    if (const auto found = wet.find({corners.begin(), corners.end()}); found != wet.end())
      edge.boundaries = found->second;
  }
  return sheet;
}

Cover::Cover(const Sheet &sheet)
    : sheet(sheet), cells(shapes_of(sheet, sheet.cells)), rim(shapes_of(sheet, sheet.rim)) {}

double Cover::overhang(const Vector3 &position) const {
  const SimplexIndex::Place opposite = cells.nearest(position);
  if (!(rim.nearest(position).distance <= (1 + same_distance) * opposite.distance))
    return 0;
  const Vector3 way = position - opposite.position;
  const Vector3 normal = cells.simplices[opposite.simplex].normal();
  return norm(way - dot(way, normal) * normal);
}

std::set<std::size_t> Cover::boundaries_along(const Sheet &other, const Sheet::Rim &edge) const {
  const Vector3 middle = other.shape(edge).middle();
  const Vector3 inward = other.inward(edge);
  const SimplexIndex::Place place = rim.nearest(
      middle, [&](std::size_t k) { return dot(sheet.inward(sheet.rim[k]), inward) > same_inward; });
  if (std::isinf(place.distance))
    return {};
  const Sheet::Rim &own = sheet.rim[place.simplex];
  const Simplex &cell = cells.simplices[own.cell];
  const Vector3 way = middle - place.position;
  const double size = std::max(cell.diameter(), other.shape(other.cells[edge.cell]).diameter());
  const bool is_near = norm(way - dot(way, cell.normal()) * cell.normal()) < rims_apart * size;
  const bool is_opposite = place.distance <= cells.nearest(middle).distance + rims_apart * size;
  return is_near && is_opposite ? own.boundaries : std::set<std::size_t>();
}

Sheet covered_part(const Sheet &sheet, const Cover &cover) {
  Cutter cutter(sheet, cover);
  Sheet part = std::move(cutter.part);
  std::map<std::array<std::uint32_t, 2>, const Sheet::Rim *> own_rim;
  for (const Sheet::Rim &edge : sheet.rim)
    own_rim[edge.nodes] = &edge;

  part.rim = find_rim(part);
  for (Sheet::Rim &edge : part.rim) {
    edge.boundaries = cover.boundaries_along(part, edge);
    std::array<std::uint32_t, 2> whole = edge.nodes;
    if (const auto cut = cutter.cut_sides.find(edge.nodes[1]);
        cut != cutter.cut_sides.end() && cut->second[0] == edge.nodes[0])
      whole = cut->second;
    std::ranges::sort(whole);
    if (const auto own = own_rim.find(whole); own != own_rim.end())
      edge.boundaries.insert(own->second->boundaries.begin(), own->second->boundaries.end());
  }
  return part;
}

} // namespace asperity::driver
