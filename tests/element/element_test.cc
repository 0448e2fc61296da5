// The element in a host of its own: two unit blocks, one above the other. Run alone and on 3 ranks.
#include "helpers/process.h"
#include "laws/point.h"

#include <asperity/plugin/interface_element.h>

#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::test {
namespace {

using Distributed = dealii::TrilinosWrappers::MPI::Vector;

/// The displacement follows a scalar in the FESystem. The joint's faces have the ids 1 and 2.
template <int dim> struct Host {
  Host(std::unique_ptr<dealii::Triangulation<dim>> given, unsigned int degree,
       unsigned int upper_cells)
      : mesh(std::move(given)), element(dealii::FE_Q<dim>(1), 1, dealii::FE_Q<dim>(degree), dim),
        dofs(*mesh) {
    std::array<dealii::Triangulation<dim>, 3> parts;
    dealii::GridGenerator::subdivided_hyper_cube(parts[0], 2, -1, 0);
    dealii::GridGenerator::subdivided_hyper_cube(parts[1], upper_cells, -1, 0);
    std::vector<dealii::Point<dim>> vertices;
    std::vector<dealii::CellData<dim>> cells;
    for (unsigned int part = 0; part < 2; ++part) {
      for (const auto &cell : parts[part].active_cell_iterators()) {
        cells.emplace_back().material_id = part;
        for (const unsigned int v : cell->vertex_indices())
          cells.back().vertices[v] = vertices.size() + cell->vertex_index(v);
      }
      for (dealii::Point<dim> vertex : parts[part].get_vertices()) {
        vertex[dim - 1] += part;
        vertices.push_back(vertex);
      }
    }
    mesh->create_triangulation(vertices, cells, {});
    for (const auto &cell : mesh->active_cell_iterators())
      for (const auto &face : cell->face_iterators())
        if (std::abs(face->center()[dim - 1]) < 1e-12)
          face->set_boundary_id(1 + cell->material_id());
    distribute();
  }

  void distribute() {
    dofs.distribute_dofs(element);
    dealii::DoFTools::extract_locally_relevant_dofs(dofs, relevant);
    constraints.clear();
    constraints.reinit(relevant);
    dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
    constraints.close();
  }

  void refine_a_corner() {
    for (const auto &cell : mesh->active_cell_iterators())
      if (cell->center().norm() < 0.5) // a shared triangulation needs the flags on every rank
        cell->set_refine_flag();
    mesh->execute_coarsening_and_refinement();
    distribute();
  }

  /// Moves the upper block by a field; it also fills the scalar, which must play no part.
  template <class Vector>
  void
  displace(Vector &vector,
           const std::function<double(const dealii::Point<dim> &, unsigned int)> &field) const {
    std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i) {
        const unsigned int component = element.system_to_component_index(i).first;
        const auto x = mapping.transform_unit_to_real_cell(cell, element.unit_support_point(i));
        if (dofs.locally_owned_dofs().is_element(indices[i]))
          vector(indices[i]) = component == 0 ? 99 : cell->material_id() * field(x, component - 1);
      }
    }
    vector.compress(dealii::VectorOperation::insert);
  }

  std::unique_ptr<InterfaceElement<dim>> joint(const std::shared_ptr<const ContactLaw> &law,
                                               InterfaceSettings settings = {Update::plain}) const {
    settings.first_component = 1;
    return std::make_unique<InterfaceElement<dim>>(dofs, mapping, 1, 2, law, settings);
  }

  std::unique_ptr<dealii::Triangulation<dim>> mesh;
  dealii::FESystem<dim> element;
  dealii::MappingQ<dim> mapping{1};
  dealii::DoFHandler<dim> dofs;
  dealii::IndexSet relevant;
  dealii::AffineConstraints<double> constraints;
};

template <int dim> Host<dim> serial_host(unsigned int degree, unsigned int upper_cells) {
  return {std::make_unique<dealii::Triangulation<dim>>(), degree, upper_cells};
}

std::shared_ptr<const ContactLaw> law(const std::string &name, double friction = 0,
                                      double hardness = HUGE_VAL) {
  LawInput input = input_for(surface_a());
  input.friction_coefficient = friction;
  input.hardness = hardness;
  return LawRegistry::standard().create(name, input);
}

template <int dim> double uneven(const dealii::Point<dim> &x, unsigned int component) {
  return component == dim - 1 ? -0.71 - 0.9 * x[0] * x[0] - 0.2 * x[dim - 2]
                              : 0.11 + 0.07 * x[0] + 0.02 * component;
}

template <int dim>
void check_matrix_against_differences(unsigned int degree, unsigned int upper_cells) {
  Host<dim> host = serial_host<dim>(degree, upper_cells);
  if (upper_cells == 3)
    host.refine_a_corner();
  const auto joint = host.joint(law("bem table", 0.3));
  EXPECT_EQ(joint->matching(), upper_cells == 2);
  const auto n = host.dofs.n_dofs();
  dealii::DynamicSparsityPattern dynamic(n);
  joint->add_couplings(dynamic, host.constraints);
  dealii::SparsityPattern pattern;
  pattern.copy_from(dynamic);
  dealii::SparseMatrix<double> matrix(pattern);
  dealii::Vector<double> solution(n), rhs(n), direction(n), product(n), difference(n);
  host.displace(solution, uneven<dim>);
  joint->assemble(solution, host.constraints, matrix, rhs);
  for (unsigned int i = 0; i < n; ++i)
    direction[i] = std::sin(3.0 * i);
  host.constraints.distribute(direction);
  matrix.vmult(product, direction);
  for (const double step : {1e-7, -1e-7}) {
    dealii::Vector<double> moved = solution, forces(n);
    moved.add(step, direction);
    joint->add_forces(moved, host.constraints, forces);
    difference.add(0.5 / step, forces);
  }
  difference -= product;
  EXPECT_LT(difference.l2_norm(), 1e-5 * product.l2_norm());
  joint->add_forces(solution, host.constraints,
                    rhs); // a pure function, and minus the right-hand side
  EXPECT_LT(rhs.l2_norm(), 1e-16);
}

TEST(Element, MatrixIsTheDerivativeOfTheResidual) {
  for (const unsigned int upper_cells : {2, 3}) {
    for (const unsigned int degree : {1, 2, 4})
      check_matrix_against_differences<2>(degree, upper_cells);
    check_matrix_against_differences<3>(upper_cells == 2 ? 2 : 1, upper_cells);
  }
}

/// A uniform closure must load the unknowns as the host's own integral of that pressure does.
template <int dim>
void check_uniform_pressure(std::unique_ptr<dealii::Triangulation<dim>> mesh, unsigned int degree) {
  Host<dim> host(std::move(mesh), degree, 3);
  host.refine_a_corner();
  const MPI_Comm communicator = host.dofs.get_communicator();
  const dealii::IndexSet &owned = host.dofs.locally_owned_dofs();
  const auto joint = host.joint(law("bem"));
  dealii::DynamicSparsityPattern pattern(host.relevant);
  joint->add_couplings(pattern, host.constraints);
  dealii::TrilinosWrappers::SparseMatrix matrix;
  matrix.reinit(owned, owned, pattern, communicator);
  Distributed solution(owned, communicator), rhs(solution), expected(solution), product(solution);
  host.displace(solution, [](const auto &, unsigned int c) { return c == dim - 1 ? -0.5 : 0; });
  joint->assemble(solution, host.constraints, matrix, rhs);
  matrix.compress(dealii::VectorOperation::add);
  rhs.compress(dealii::VectorOperation::add);

  dealii::FEFaceValues<dim> values(host.element, dealii::QGauss<dim - 1>(degree + 1),
                                   dealii::update_values | dealii::update_JxW_values |
                                       dealii::update_normal_vectors);
  std::vector<dealii::types::global_dof_index> indices(host.element.n_dofs_per_cell());
  for (const auto &cell : host.dofs.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->is_locally_owned() && cell->at_boundary(f) && cell->face(f)->boundary_id() > 0) {
        values.reinit(cell, f);
        dealii::Vector<double> local(indices.size());
        for (const unsigned int q : values.quadrature_point_indices())
          for (const unsigned int i : values.dof_indices())
            local[i] -= values[dealii::FEValuesExtractors::Vector(1)].value(i, q) *
                        values.normal_vector(q) * values.JxW(q);
        cell->get_dof_indices(indices);
        host.constraints.distribute_local_to_global(local, indices, expected);
      }
  expected.compress(dealii::VectorOperation::add);
  rhs.add(-0.005692460352, expected);
  EXPECT_LT(rhs.l2_norm(), 1e-8 * 0.0057 * expected.l2_norm());
  matrix.vmult(product, solution);
  product.add(0.5 * 0.02295582888, expected);
  EXPECT_LT(product.l2_norm(), 1e-8 * 0.023 * expected.l2_norm());
}

TEST(Parallel, UniformPressureWithHangingNodesOnEveryTriangulation) {
  using namespace dealii::parallel;
  check_uniform_pressure<2>(std::make_unique<distributed::Triangulation<2>>(MPI_COMM_WORLD), 3);
  check_uniform_pressure<3>(std::make_unique<distributed::Triangulation<3>>(MPI_COMM_WORLD), 2);
  check_uniform_pressure<2>(
      std::make_unique<shared::Triangulation<2>>(MPI_COMM_WORLD, dealii::Triangulation<2>::none,
                                                 true, shared::Triangulation<2>::partition_zorder),
      1);
}

TEST(Parallel, HistoryIsCommittedRevertedSavedAndCarriedOver) {
  Host<2> host(std::make_unique<dealii::parallel::distributed::Triangulation<2>>(MPI_COMM_WORLD), 1,
               2);
  const auto metal = law("bem", 0, 0.1);
  auto joint = host.joint(metal);
  const auto pressure_at = [&](double closure) {
    Distributed solution(host.dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    host.displace(solution, [&](const auto &, unsigned int c) { return -closure * c; });
    joint->update(solution);
    return joint->results().back().pressure();
  };
  pressure_at(1.2);
  joint->revert();
  EXPECT_CLOSE(pressure_at(0.5), 0.00377279354, 1e-7);
  pressure_at(1.2);
  joint->commit();
  EXPECT_EQ(joint->history(1).losses.size(), 67U);
  EXPECT_CLOSE(joint->conductance({3})[0], 3 * 0.08667217995, 1e-7);
  std::stringstream saved;
  joint->save(saved);
  joint = host.joint(metal);
  joint->load(saved);
  EXPECT_EQ(pressure_at(0.5), 0);
  const std::size_t before = joint->points().size();
  host.refine_a_corner();
  joint->rebuild();
  EXPECT_GT(joint->points().size(), before);
  EXPECT_EQ(pressure_at(0.5), 0);
  EXPECT_CLOSE(pressure_at(1.2), 0.02026325884, 1e-7);
  saved.seekg(0);
  EXPECT_REFUSED(joint->load(saved), "mesh that it was saved from");
}

TEST(Element, InhomogeneousConstraintsMoveToTheRightHandSide) {
  Host<2> host = serial_host<2>(1, 2);
  const auto joint = host.joint(law("bem"));
  const auto n = host.dofs.n_dofs();
  dealii::Vector<double> solution(n), rhs(n);
  host.displace(solution, [](const auto &, unsigned int c) { return -0.5 * c; });
  dealii::AffineConstraints<double> pushed;
  for (unsigned int i = 0; i < n; ++i)
    if (solution[i] == -0.5) {
      pushed.add_line(i);
      pushed.set_inhomogeneity(i, -0.1);
    }
  pushed.close();
  dealii::DynamicSparsityPattern dynamic(n);
  joint->add_couplings(dynamic, pushed);
  dealii::SparsityPattern pattern;
  pattern.copy_from(dynamic);
  dealii::SparseMatrix<double> matrix(pattern);
  joint->assemble(solution, pushed, matrix, rhs);
  EXPECT_CLOSE(rhs.mean_value() * n, -0.005692460352 - 0.1 * 0.02295582888, 1e-8);
}

/// Presses and shears the upper block in three steps, the last two of which reverse the shear.
struct RubbedHost {
  void step(double shear) {
    host.displace(solution, [&](const dealii::Point<3> &x, unsigned int component) {
      return (component == 2 ? 1 : shear) * uneven(x, component);
    });
    joint->update(solution);
    joint->commit();
  }

  Host<3> host = serial_host<3>(1, 3);
  std::unique_ptr<InterfaceElement<3>> joint = host.joint(law("bem", 0.3, 0.1));
  dealii::Vector<double> solution = dealii::Vector<double>(host.dofs.n_dofs());
};

TEST(Element, LoadsAHistoryOfVersion1) {
  const auto stored = source_folder / "tests/cases/stored/version-1/history";
  RubbedHost rubbed;
  std::ifstream saved = open_file(stored / "after-reversal.bin"); // after step(1) and step(-0.3)
  rubbed.joint->load(saved);
  rubbed.step(0.2);
  const Columns released = parse_csv(read_file(stored / "next-step.csv"));
  const std::vector<PointResult> &results = rubbed.joint->results();
  ASSERT_EQ(results.size(), released.at("pressure").size());
  for (std::size_t k = 0; k < results.size(); ++k) {
    EXPECT_CLOSE(results[k].pressure(), released.at("pressure")[k], 1e-7);
    EXPECT_CLOSE(results[k].traction[0], released.at("first_shear")[k], 1e-7);
    EXPECT_CLOSE(results[k].traction[1], released.at("second_shear")[k], 1e-7);
    EXPECT_CLOSE(results[k].dissipation, released.at("dissipation")[k], 1e-7);
  }
}

TEST(Element, MisuseNamesTheRemedy) {
  Host<2> host = serial_host<2>(1, 2);
  const auto table = law("bem table");
  EXPECT_REFUSED(InterfaceElement<2>(host.dofs, host.mapping, 1, 7, table), "boundary id 7",
                 "0, 1, 2");
  EXPECT_REFUSED(InterfaceElement<2>(host.dofs, host.mapping, 1, 2, table, {.first_component = 2}),
                 "first_component");
  EXPECT_REFUSED(host.joint(nullptr), "no law");
  const auto joint = host.joint(table);
  dealii::DynamicSparsityPattern dynamic(host.dofs.n_dofs());
  dealii::DoFTools::make_sparsity_pattern(host.dofs, dynamic);
  dealii::SparsityPattern pattern;
  pattern.copy_from(dynamic);
  dealii::SparseMatrix<double> matrix(pattern);
  dealii::Vector<double> vector(host.dofs.n_dofs());
  EXPECT_REFUSED(joint->assemble(vector, host.constraints, matrix, vector), "add_couplings");
  EXPECT_REFUSED(joint->update(dealii::Vector<double>(3)), "Reinitialise");
  dealii::DoFRenumbering::component_wise(host.dofs);
  EXPECT_REFUSED(joint->update(vector), "rebuild()");
  joint->rebuild();
  joint->update(vector);
  host.refine_a_corner();
  EXPECT_REFUSED(joint->update(vector), "rebuild()");
}

} // namespace
} // namespace asperity::test

int main(int argc, char **argv) {
  testing::InitGoogleTest(&argc, argv);
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  return RUN_ALL_TESTS();
}
