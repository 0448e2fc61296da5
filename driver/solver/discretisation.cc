#include "solver/discretisation.h"

#include <asperity/plugin/interface_element.h>

#include <deal.II/distributed/shared_tria.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_fe_field.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {
namespace {

/// Gives Values the members that the element expects of a vector.
template <class Vector> struct View {
  Vector &values;
  std::size_t size() const { return values.size(); }
  auto &operator()(std::size_t index) const { return values[index]; }
};

template <int dim> class ElementIn : public JointElement {
public:
  template <class... Arguments>
  explicit ElementIn(Arguments &&...arguments) : element(std::forward<Arguments>(arguments)...) {
    none.close();
  }

  Interface &interface() override { return element; }
  void add_couplings(Pattern &pattern) const override { element.add_couplings(pattern, none); }
  void add_forces(const Values &solution, Values &forces) override {
    const View<Values> view{forces};
    element.add_forces(View<const Values>{solution}, none, view);
  }
  void add_tangent(const Values &solution, SparseMatrix &matrix) override {
    Values unused(solution.size());
    const View<Values> view{unused};
    element.assemble(View<const Values>{solution}, none, matrix, view);
  }
  void update(const Values &solution) override { element.update(View<const Values>{solution}); }
  double step_length(const Values &increment) const override {
    return element.step_length(View<const Values>{increment});
  }

private:
  InterfaceElement<dim> element;
  dealii::AffineConstraints<double> none; // the driver keeps every row, for the reactions
};

/// Recursive bisection across the longest extent. Unlike a graph partitioner it takes any number of
/// cells and pieces, and keeps the two sides of a joint together.
void deal_out(const Mesh &mesh, std::span<std::size_t> cells, unsigned int first,
              unsigned int count, std::vector<unsigned int> &owners) {
  std::vector<std::pair<Vector3, std::size_t>> centres;
  Box box;
  for (const std::size_t cell : cells) {
    owners[cell] = first;
    box.add(centres.emplace_back(mesh.centre(mesh.cells[cell]), cell).first);
  }
  if (count == 1 || cells.empty())
    return;
  const Vector3 extent = box.high - box.low;
  const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  std::stable_sort(centres.begin(), centres.end(),
                   [&](const auto &a, const auto &b) { return a.first[axis] < b.first[axis]; });
  std::transform(centres.begin(), centres.end(), cells.begin(), [](auto &c) { return c.second; });
  const std::size_t middle = cells.size() * (count / 2) / count;
  deal_out(mesh, cells.first(middle), first, count / 2, owners);
  deal_out(mesh, cells.subspan(middle), first + count / 2, count - count / 2, owners);
}

template <int dim> class DiscretisationIn : public Discretisation {
public:
  DiscretisationIn(const Mesh &mesh, const Ranks &ranks)
      : triangulation(MPI_COMM_WORLD, dealii::Triangulation<dim>::none, false,
                      dealii::parallel::shared::Triangulation<dim>::partition_custom_signal),
        dofs(triangulation) {
    triangulate(mesh, ranks);
    const Basis &basis = *mesh.cells[0].basis;
    if (basis.is_simplex())
      dofs.distribute_dofs(dealii::FESystem<dim>(dealii::FE_SimplexP<dim>(basis.degree), dim));
    else
      dofs.distribute_dofs(dealii::FESystem<dim>(dealii::FE_Q<dim>(basis.degree), dim));
    number_nodes(mesh);
    positions.reinit(dofs.n_dofs());
    for (std::size_t node = 0; node < numbers.size(); ++node)
      for (int c = 0; c < dim; ++c)
        positions[dim * numbers[node] + c] = mesh.nodes[node][c];
    mapping = std::make_unique<dealii::MappingFEField<dim>>(dofs, positions);
  }

  std::unique_ptr<JointElement> attach(const Sides &sides,
                                       const InterfaceSettings &settings) const override {
    std::array<typename InterfaceElement<dim>::Faces, 2> faces;
    for (std::size_t s = 0; s < 2; ++s)
      for (const CellFace &side : sides.at(s)) {
        const typename dealii::DoFHandler<dim>::active_cell_iterator cell(&triangulation, 0,
                                                                          int(side.cell), &dofs);
        for (const unsigned int f : cell->face_indices()) {
          std::vector<Node> corners;
          for (const unsigned int v : cell->face(f)->vertex_indices())
            corners.push_back(numbers[vertex_nodes[cell->face(f)->vertex_index(v)]]);
          std::sort(corners.begin(), corners.end());
          if (corners == side.face.key())
            faces.at(s).emplace_back(cell, f);
        }
      }
    return std::make_unique<ElementIn<dim>>(dofs, *mapping, faces[0], faces[1], nullptr, settings);
  }

private:
  void triangulate(const Mesh &mesh, const Ranks &ranks) {
    std::vector<dealii::Point<dim>> vertices;
    std::vector<unsigned int> vertex_of(mesh.nodes.size(), -1);
    std::vector<dealii::CellData<dim>> cells;
    const bool simplex = mesh.cells[0].basis->is_simplex();
    for (const Element &cell : mesh.cells) {
      auto &data = cells.emplace_back(cell.corners());
      for (unsigned int v = 0; v < cell.corners(); ++v) {
        const Node node = cell.nodes[simplex ? v : v ^ (v >> 1 & 1)]; // deal.II counts in a Z
        if (vertex_of[node] > vertices.size()) {
          vertex_of[node] = vertices.size();
          vertex_nodes.push_back(node);
          std::copy_n(mesh.nodes[node].begin(), dim, &vertices.emplace_back()[0]);
        }
        data.vertices[v] = vertex_of[node];
      }
    }
    if (!simplex)
      dealii::GridTools::consistently_order_cells(cells);
    std::vector<std::size_t> all(cells.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<unsigned int> owners(cells.size());
    deal_out(mesh, all, 0, ranks.size, owners);
    const boost::signals2::scoped_connection assign = triangulation.signals.create.connect([&] {
      for (const auto &cell : triangulation.active_cell_iterators())
        cell->set_subdomain_id(owners[cell->index()]);
    });
    triangulation.create_triangulation(vertices, cells, {});
  }

  /// A node and an unknown belong together if they lie between the same corners of a cell.
  void number_nodes(const Mesh &mesh) {
    const auto &element = dofs.get_fe();
    const Basis &basis = *mesh.cells[0].basis;
    const std::size_t corners = mesh.cells[0].corners();
    std::map<unsigned int, std::size_t> node_between;
    std::vector<double> weights(corners);
    for (std::size_t a = 0; a < basis.nodes.size(); ++a) {
      standard_basis(dim, basis.is_simplex(), 1).evaluate(basis.nodes[a], weights);
      unsigned int mask = 0;
      for (std::size_t v = 0; v < corners; ++v)
        mask |= weights[v] > 1e-6 ? 1U << v : 0;
      node_between[mask] = a;
    }
    numbers.resize(mesh.nodes.size());
    std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
    std::vector<unsigned int> bits(corners);
    for (const auto &cell : dofs.active_cell_iterators()) {
      const std::vector<Node> &nodes = mesh.cells[cell->index()].nodes;
      for (unsigned int v = 0; v < corners; ++v)
        bits[v] =
            1U << (std::find(nodes.begin(), nodes.end(), vertex_nodes[cell->vertex_index(v)]) -
                   nodes.begin());
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i) {
        const unsigned int component = element.system_to_component_index(i).first;
        if (indices[i] % dim != component)
          throw std::logic_error("This deal.II does not number a node's unknowns in a row.");
        unsigned int mask = 0;
        for (unsigned int v = 0; component == 0 && v < corners; ++v)
          if (cell->reference_cell().d_linear_shape_function(element.unit_support_point(i), v) >
              1e-6)
            mask |= bits[v];
        if (component == 0)
          numbers[nodes[node_between.at(mask)]] = indices[i] / dim;
      }
    }
    const dealii::IndexSet &mine = dofs.locally_owned_dofs();
    owned.begin = mine.is_empty() ? 0 : *mine.begin() / dim;
    owned.end = owned.begin + mine.n_elements() / dim;
    if (dofs.n_dofs() != dim * numbers.size())
      throw InputError(mesh.file.string() + ": neighbouring cells do not share their mid nodes. "
                                            "Mesh again with Mesh.ElementOrder = 2.");
  }

  dealii::parallel::shared::Triangulation<dim> triangulation;
  dealii::DoFHandler<dim> dofs;
  std::vector<Node> vertex_nodes; // in the mesh's first numbering
  dealii::Vector<double> positions;
  std::unique_ptr<dealii::Mapping<dim>> mapping;
};

} // namespace

std::unique_ptr<Discretisation> Discretisation::create(const Mesh &mesh, const Ranks &ranks) {
  try {
    if (mesh.dimension == 2)
      return std::make_unique<DiscretisationIn<2>>(mesh, ranks);
    return std::make_unique<DiscretisationIn<3>>(mesh, ranks);
  } catch (const dealii::ExceptionBase &error) {
    std::ostringstream reason;
    error.print_info(reason);
    throw InputError(mesh.file.string() +
                     ": its cells do not fit together. Check for overlapping "
                     "parts, and mesh again. deal.II says:\n" +
                     reason.str());
  }
}

std::shared_ptr<void> start_mpi(int &argc, char **&argv, int threads) {
  // Spares a run without mpirun the start of Open MPI's daemon.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  return std::make_shared<dealii::Utilities::MPI::MPI_InitFinalize>(
      argc, argv, threads > 0 ? threads : dealii::numbers::invalid_unsigned_int);
}

} // namespace asperity::driver
