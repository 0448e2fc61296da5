// The element in a host of its own. Run alone and on 3 ranks.
#include "element/host.h"

namespace asperity::test {
namespace {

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
