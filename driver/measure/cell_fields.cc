// Each body gets one point for each of its nodes, with the mean of its cells' stresses there. Ghost
// cells count in those means, so that they do not depend on the partition.
#include "measure/cell_fields.h"

#include "mesh/shapes.h"

#include <algorithm>
#include <unordered_map>

namespace asperity::driver {
namespace {

std::uint8_t vtk_type(const Basis &basis) {
  struct Type {
    int dimension;
    Family family;
    std::array<std::uint8_t, 2> by_order;
  };
  constexpr std::array<Type, 5> types = {{{2, Family::simplex, {5, 22}},
                                          {2, Family::cube, {9, 28}},
                                          {3, Family::simplex, {10, 24}},
                                          {3, Family::prism, {13, 32}},
                                          {3, Family::cube, {12, 29}}}};
  const auto is_its = [&](const Type &type) {
    return type.dimension == basis.dimension && type.family == basis.family;
  };
  return std::find_if(types.begin(), types.end(), is_its)->by_order.at(basis.degree - 1);
}

/// A running mean.
struct MeanState {
  NodalState value;
  double count = 0;

  void add(const NodalState &state) {
    ++count;
    for (std::size_t c = 0; c < value.stress.size(); ++c)
      value.stress[c] += (state.stress[c] - value.stress[c]) / count;
    value.plastic_strain += (state.plastic_strain - value.plastic_strain) / count;
  }
};

} // namespace

CellDrawer::CellDrawer(const LocalMesh &mesh, std::size_t bodies)
    : mesh(mesh), points_of(mesh.cells.size()) {
  // A prism is written as a collapsed hexahedron, which has no mid nodes, and all cells are drawn
  // alike.
  const auto is_prism = [](const Basis &kind) { return kind.family == Family::prism; };
  const int order = std::ranges::any_of(mesh.kinds, is_prism) ? 1 : mesh.kinds[0].degree;
  for (const Basis &kind : mesh.kinds) {
    DrawnKind &drawn =
        kinds.emplace_back(DrawnKind{&standard_basis(kind.dimension, kind.family, order)});
    for (const Vector3 &node : drawn.basis->nodes)
      drawn.nodes.push_back(node_at(kind, node));
  }
  std::size_t states = 0;
  for (const LocalMesh::Cell &cell : mesh.cells)
    first_states.push_back(std::exchange(states, states + cell.nodes.size()));

  geometry.cell_fields = {{"body"}};
  std::vector<std::unordered_map<std::uint32_t, std::int32_t>> numbers(bodies); // by node
  for (const bool is_owned : {true, false})
    for (const int index : mesh.in_mesh_order) {
      const LocalMesh::Cell &cell = mesh.cells[index];
      if (cell.is_owned != is_owned)
        continue;
      auto &of_body = numbers[cell.body];
      for (const std::size_t a : kinds[cell.kind].nodes) {
        const std::uint32_t node = cell.nodes[a];
        if (is_owned && of_body.try_emplace(node, node_of_point.size()).second)
          node_of_point.push_back(node);
        points_of[index].push_back(of_body.contains(node) ? of_body[node] : -1);
      }
      if (!is_owned)
        continue;
      geometry.connectivity.insert(geometry.connectivity.end(), points_of[index].begin(),
                                   points_of[index].end());
      geometry.offsets.push_back(std::int64_t(geometry.connectivity.size()));
      geometry.types.push_back(vtk_type(*kinds[cell.kind].basis));
      geometry.cell_fields[0].values.push_back(cell.body);
    }
  for (const std::uint32_t node : node_of_point)
    geometry.points.insert(geometry.points.end(), mesh.nodes[node].position.begin(),
                           mesh.nodes[node].position.end());
}

vtk::Field CellDrawer::at_points(const std::string &name, const std::vector<Vector3> &values,
                                 int components) const {
  vtk::Field field{name, components};
  field.values.reserve(components * node_of_point.size());
  for (const std::uint32_t node : node_of_point)
    field.values.insert(field.values.end(), values[node].begin(),
                        values[node].begin() + components);
  return field;
}

CellFields CellDrawer::operator()(const NodalResults &results) const {
  if (geometry.types.empty())
    return {};
  CellFields fields{geometry};
  std::vector<MeanState> means(node_of_point.size());
  for (const int index : mesh.in_mesh_order) {
    const LocalMesh::Cell &cell = mesh.cells[index];
    const DrawnKind &kind = kinds[cell.kind];
    for (std::size_t a = 0; a < kind.nodes.size(); ++a) {
      const NodalState &state = results.states[first_states[index] + kind.nodes[a]];
      if (points_of[index][a] >= 0)
        means[points_of[index][a]].add(state);
      if (cell.is_owned)
        fields.own_stresses.push_back(state.stress);
    }
    if (cell.is_owned)
      fields.bases.push_back(kind.basis);
  }

  vtk::Field stress{"stress", int(Symmetric().size())};
  vtk::Field equivalent{"von_mises"};
  vtk::Field plastic_strain{"plastic_strain"};
  for (const auto &[mean, count] : means) {
    stress.values.insert(stress.values.end(), mean.stress.begin(), mean.stress.end());
    equivalent.values.push_back(von_mises(mean.stress));
    plastic_strain.values.push_back(mean.plastic_strain);
  }
  std::vector<vtk::Field> &all = fields.cells.point_fields;
  all.push_back(at_points("displacement", results.displacements, 3));
  all.push_back(std::move(stress));
  all.push_back(std::move(equivalent));
  if (results.has_plastic_strain) {
    fields.plastic_strain_field = all.size();
    all.push_back(std::move(plastic_strain));
  }
  for (const auto &[name, values] : results.scalars)
    all.push_back(at_points(name, values, 1));
  return fields;
}

} // namespace asperity::driver
