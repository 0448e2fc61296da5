#include "mesh/distributed_mesh.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_wedge_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>
#include <numeric>

namespace asperity::driver {
namespace {

/// A mapping through the mesh's own nodes, where deal.II's would make straight edges.
template <int dim> class NodalMapping : public dealii::MappingFE<dim> {
public:
  NodalMapping(const dealii::FiniteElement<dim> &element, const DistributedMesh<dim> &mesh)
      : dealii::MappingFE<dim>(element), mesh(mesh) {}

  std::unique_ptr<dealii::Mapping<dim>> clone() const override {
    return std::make_unique<NodalMapping>(*this);
  }

private:
  std::vector<dealii::Point<dim>> compute_mapping_support_points(
      const typename dealii::Triangulation<dim>::cell_iterator &cell) const override {
    const std::vector<std::uint32_t> &nodes = mesh.cells[cell->index()].nodes;
    std::vector<dealii::Point<dim>> points;
    points.reserve(nodes.size());
    for (const std::uint32_t node : nodes)
      points.push_back(to_point<dim>(mesh.nodes[node].position));
    return points;
  }

  const DistributedMesh<dim> &mesh;
};

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> lagrange_element(const Basis &basis) {
  if (basis.family == Family::cube)
    return std::make_unique<dealii::FE_Q<dim>>(basis.degree);
  if (basis.family == Family::simplex)
    return std::make_unique<dealii::FE_SimplexP<dim>>(basis.degree);
  return std::make_unique<dealii::FE_WedgeP<dim>>(basis.degree);
}

std::vector<const Basis *> kinds_in(const Mesh &mesh) {
  std::map<Family, const Basis *> by_family;
  for (const Element &cell : mesh.cells)
    by_family[cell.basis->family] = cell.basis;
  std::vector<const Basis *> kinds;
  kinds.reserve(by_family.size());
  for (const auto &[family, basis] : by_family)
    kinds.push_back(basis);
  return kinds;
}

/// Finds the node at each support point of an element, however the cell has been turned. A node
/// and a support point belong together if they lie between the same corners.
class NodeOrder {
public:
  template <int dim> NodeOrder(const Basis &basis, const dealii::FiniteElement<dim> &element) {
    const dealii::ReferenceCell shape = element.reference_cell();
    for (const unsigned int v : shape.vertex_indices())
      corner_of_vertex.push_back(node_at(basis, to_vector(shape.vertex<dim>(v))));
    for (std::size_t a = 0; a < basis.nodes.size(); ++a)
      node_between[corners_around(basis, basis.nodes[a])] = a;
    for (const dealii::Point<dim> &point : element.get_unit_support_points())
      around_support_point.push_back(corners_around(basis, to_vector(point)));
  }

  /// `vertices` are the cell's corner nodes, in the order that deal.II has been given.
  std::vector<Node> at_support_points(const Element &cell,
                                      const std::vector<Node> &vertices) const {
    std::vector<Node> nodes;
    for (const unsigned int around : around_support_point) {
      unsigned int own_corners = 0;
      for (std::size_t v = 0; v < vertices.size(); ++v) {
        const bool is_around = (around >> corner_of_vertex[v] & 1U) != 0;
        const auto own = std::find(cell.nodes.begin(), cell.nodes.end(), vertices[v]);
        if (is_around)
          own_corners |= 1U << (own - cell.nodes.begin());
      }
      nodes.push_back(cell.nodes[node_between.at(own_corners)]);
    }
    return nodes;
  }

  std::vector<std::size_t> corner_of_vertex;

private:
  std::map<unsigned int, std::size_t> node_between;
  std::vector<unsigned int> around_support_point;
};

/// All cells of the mesh as deal.II takes them.
template <int dim> struct CoarseMesh {
  std::vector<Node> node_of_vertex;
  std::vector<dealii::CellData<dim>> cells;
};

/// Turns quadrilaterals and hexahedra so that neighbours agree on their edges' directions. The
/// order of a joint's points follows from this, and with it the layout of a checkpoint.
template <int dim> void order_cubes(std::vector<dealii::CellData<dim>> &cells) {
  const auto is_cube = [](const dealii::CellData<dim> &cell) {
    return cell.vertices.size() == 1 << dim;
  };
  std::vector<dealii::CellData<dim>> cubes;
  std::copy_if(cells.begin(), cells.end(), std::back_inserter(cubes), is_cube);
  if (cubes.empty())
    return;
  try {
    dealii::GridTools::consistently_order_cells(cubes);
  } catch (const dealii::ExceptionBase &) {
    return; // a twisted ring has no such order, and elements of degree 2 or less need none
  }
  std::size_t next = 0;
  for (dealii::CellData<dim> &cell : cells)
    if (is_cube(cell)) {
      cell = std::move(cubes[next]);
      ++next;
    }
}

unsigned int kind_of(const Element &cell, const std::vector<const Basis *> &kinds) {
  return std::find(kinds.begin(), kinds.end(), cell.basis) - kinds.begin();
}

template <int dim>
CoarseMesh<dim> number_vertices(const Mesh &mesh, const std::vector<const Basis *> &kinds,
                                const std::vector<NodeOrder> &orders) {
  constexpr unsigned int none = dealii::numbers::invalid_unsigned_int;
  std::vector<std::vector<unsigned int>> vertex_of(
      kinds.size(), std::vector<unsigned int>(mesh.nodes.size(), none));
  CoarseMesh<dim> coarse;
  for (const Element &cell : mesh.cells) {
    const unsigned int kind = kind_of(cell, kinds);
    dealii::CellData<dim> &data = coarse.cells.emplace_back(cell.corners());
    for (std::size_t v = 0; v < cell.corners(); ++v) {
      const Node node = cell.nodes[orders[kind].corner_of_vertex[v]];
      if (vertex_of[kind][node] == none) {
        vertex_of[kind][node] = coarse.node_of_vertex.size();
        coarse.node_of_vertex.push_back(node);
      }
      data.vertices[v] = vertex_of[kind][node];
    }
    data.material_id = cell.body;
  }
  order_cubes(coarse.cells);
  return coarse;
}

/// This rank's cells, and those that share a node with one of them.
std::vector<std::size_t> own_and_ghost_cells(const Mesh &mesh, const std::vector<int> &owners,
                                             int rank) {
  std::vector<bool> is_touched(mesh.nodes.size());
  for (std::size_t cell = 0; cell < owners.size(); ++cell)
    if (owners[cell] == rank)
      for (const Node node : mesh.cells[cell].nodes)
        is_touched[node] = true;
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < owners.size(); ++cell) {
    const std::vector<Node> &nodes = mesh.cells[cell].nodes;
    if (std::any_of(nodes.begin(), nodes.end(), [&](Node node) { return is_touched[node]; }))
      cells.push_back(cell);
  }
  return cells;
}

/// deal.II numbers the unknowns in the order of the cells. With neighbours next to each other, a
/// product with the matrix finds its vector in the cache.
std::vector<std::size_t> sorted_by_place(const Mesh &mesh, std::vector<std::size_t> cells) {
  constexpr std::size_t cells_in_a_cluster = 64;
  const std::vector<int> cluster =
      deal_out_cells(mesh, int(mesh.cells.size() / cells_in_a_cluster) + 1);
  std::ranges::stable_sort(cells, {}, [&](std::size_t cell) { return cluster[cell]; });
  return cells;
}

std::vector<LocalNode> nodes_of(const PreparedMesh &whole, const std::vector<std::size_t> &cells) {
  const Mesh &mesh = whole.mesh;
  std::vector<int> body_at(mesh.nodes.size(), -1);
  for (const std::size_t cell : cells)
    for (const Node node : mesh.cells[cell].nodes)
      body_at[node] = mesh.cells[cell].body;
  std::vector<LocalNode> nodes;
  for (Node node = 0; node < body_at.size(); ++node)
    if (body_at[node] >= 0)
      nodes.push_back({node, whole.piece_of_node[node], body_at[node], mesh.nodes[node]});
  return nodes;
}

template <int dim>
dealii::TriangulationDescription::CellData<dim> describe_cell(std::size_t number, int owner) {
  dealii::TriangulationDescription::CellData<dim> info;
  info.id = dealii::CellId(number, std::vector<std::uint8_t>()).to_binary<dim>();
  info.subdomain_id = owner;
  info.level_subdomain_id = owner;
  info.manifold_id = dealii::numbers::flat_manifold_id;
  info.manifold_line_ids.fill(dealii::numbers::flat_manifold_id);
  info.manifold_quad_ids.fill(dealii::numbers::flat_manifold_id);
  return info;
}

template <int dim>
dealii::TriangulationDescription::Description<dim, dim>
describe_share(const Mesh &mesh, const CoarseMesh<dim> &coarse,
               const std::vector<std::size_t> &cells, const std::vector<int> &owners,
               const Ranks &ranks) {
  dealii::TriangulationDescription::Description<dim, dim> share;
  share.comm = ranks.communicator;
  share.settings = dealii::TriangulationDescription::default_setting;
  share.smoothing = dealii::Triangulation<dim>::none;
  share.cell_infos.resize(1);
  std::unordered_map<unsigned int, unsigned int> local_vertex;
  for (const std::size_t cell : cells) {
    dealii::CellData<dim> &data = share.coarse_cells.emplace_back(coarse.cells[cell]);
    for (unsigned int &vertex : data.vertices) {
      const auto [local, is_new] = local_vertex.try_emplace(vertex, local_vertex.size());
      if (is_new)
        share.coarse_cell_vertices.push_back(
            to_point<dim>(mesh.nodes[coarse.node_of_vertex[vertex]]));
      vertex = local->second;
    }
    share.coarse_cell_index_to_coarse_cell_id.push_back(cell);
    share.cell_infos[0].push_back(describe_cell<dim>(cell, owners[cell]));
  }
  return share;
}

} // namespace

template <int dim>
DistributedMesh<dim>::DistributedMesh(const PreparedMesh &whole, const Ranks &ranks)
    : triangulation(ranks.communicator), kinds(kinds_in(whole.mesh)) {
  const Mesh &mesh = whole.mesh;
  std::vector<NodeOrder> orders;
  for (const Basis *kind : kinds) {
    const std::unique_ptr<dealii::FiniteElement<dim>> element = lagrange_element<dim>(*kind);
    elements.push_back(*element);
    mappings.push_back(NodalMapping<dim>(*element, *this));
    orders.emplace_back(*kind, *element);
  }

  const CoarseMesh<dim> coarse = number_vertices<dim>(mesh, kinds, orders);
  const std::vector<int> owners = deal_out_cells(mesh, ranks.size);
  cell_numbers = own_and_ghost_cells(mesh, owners, ranks.rank);
  nodes = nodes_of(whole, cell_numbers);
  const std::vector<std::size_t> by_place = sorted_by_place(mesh, cell_numbers);
  in_mesh_order.resize(by_place.size());
  std::iota(in_mesh_order.begin(), in_mesh_order.end(), 0);
  std::ranges::sort(in_mesh_order, {}, [&](int index) { return by_place[index]; });
  for (const std::size_t number : by_place) {
    std::vector<Node> vertices;
    for (const unsigned int vertex : coarse.cells[number].vertices)
      vertices.push_back(coarse.node_of_vertex[vertex]);
    LocalCell &cell = cells.emplace_back(LocalCell{kind_of(mesh.cells[number], kinds), number});
    for (const Node node : orders[cell.kind].at_support_points(mesh.cells[number], vertices))
      cell.nodes.push_back(local_node(node).value());
  }

  try {
    triangulation.create_triangulation(describe_share(mesh, coarse, by_place, owners, ranks));
  } catch (const dealii::ExceptionBase &error) {
    std::ostringstream reason;
    error.print_info(reason);
    fail("{}: its cells do not fit together. Check for overlapping parts, and mesh again. deal.II "
         "says:\n{}",
         mesh.file.string(), reason.str());
  }
}

template <int dim> std::optional<int> DistributedMesh<dim>::owned_index(std::size_t cell) const {
  const auto found = std::lower_bound(cell_numbers.begin(), cell_numbers.end(), cell);
  if (found == cell_numbers.end() || *found != cell)
    return std::nullopt;
  const int index = in_mesh_order[found - cell_numbers.begin()];
  const typename dealii::Triangulation<dim>::active_cell_iterator local(&triangulation, 0, index);
  return local->is_locally_owned() ? std::optional(index) : std::nullopt;
}

template <int dim> std::optional<std::uint32_t> DistributedMesh<dim>::local_node(Node node) const {
  const auto found = std::partition_point(
      nodes.begin(), nodes.end(), [&](const LocalNode &local) { return local.number < node; });
  if (found == nodes.end() || found->number != node)
    return std::nullopt;
  return found - nodes.begin();
}

template class DistributedMesh<2>;
template class DistributedMesh<3>;

} // namespace asperity::driver
