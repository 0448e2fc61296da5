// A host like deal.II's step-17: every rank has the whole mesh, assembles its own subdomain, and
// holds a part of PETSc's matrix. It prints the force on the top.
#include "blocks.h"

#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/lac/petsc_precondition.h>
#include <deal.II/lac/petsc_solver.h>
#include <deal.II/lac/petsc_sparse_matrix.h>
#include <deal.II/lac/petsc_vector.h>

namespace blocks {
namespace {

double solve_distributed() {
  const unsigned int rank = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  const unsigned int ranks = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
  Triangulation<dim> triangulation;
  make_mesh(triangulation);
  for (const auto &cell : triangulation.active_cell_iterators())
    cell->set_subdomain_id(types::subdomain_id(cell->center()[0] / side * ranks));
  const FESystem<dim> fe(FE_Q<dim>(1), dim);
  const MappingQ<dim> mapping(1);
  DoFHandler<dim> dof_handler(triangulation);
  dof_handler.distribute_dofs(fe);
  DoFRenumbering::subdomain_wise(dof_handler);
  asperity::InterfaceElement<dim> joint(dof_handler, mapping, lower_face, upper_face, scan_law());

  AffineConstraints<double> constraints;
  make_constraints(dof_handler, 0, constraints);
  DynamicSparsityPattern pattern(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  joint.add_couplings(pattern, constraints);
  const IndexSet owned = DoFTools::locally_owned_dofs_per_subdomain(dof_handler)[rank];
  PETScWrappers::MPI::SparseMatrix matrix;
  matrix.reinit(owned, owned, pattern, MPI_COMM_WORLD);
  PETScWrappers::MPI::Vector solution(owned, MPI_COMM_WORLD), rhs(solution), update(solution);

  FEValues<dim> values(fe, QGauss<dim>(2), update_gradients | update_JxW_values);
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    make_constraints(dof_handler, iteration == 0 ? 1 : 0, constraints);
    matrix = 0;
    rhs = 0;
    const Vector<double> whole(solution);
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->subdomain_id() == rank) {
        values.reinit(cell);
        cell->get_dof_indices(indices);
        const FullMatrix<double> stiffness = cell_stiffness(values);
        constraints.distribute_local_to_global(stiffness, cell_rhs(stiffness, whole, indices),
                                               indices, matrix, rhs);
      }
    joint.assemble(solution, constraints, matrix, rhs);
    matrix.compress(VectorOperation::add);
    rhs.compress(VectorOperation::add);
    if (has_converged(joint, rhs.l2_norm())) {
      joint.commit();
      return force_of(joint);
    }

    SolverControl control(10000, 1e-12 * rhs.l2_norm());
    update = 0;
    PETScWrappers::SolverCG(control, MPI_COMM_WORLD)
        .solve(matrix, update, rhs, PETScWrappers::PreconditionJacobi(matrix));
    Vector<double> whole_update(update);
    constraints.distribute(whole_update);
    update = whole_update;
    solution += update;
    joint.update(solution);
  }
  throw std::runtime_error("Newton's method did not converge.");
}

} // namespace
} // namespace blocks

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const double force = blocks::solve_distributed();
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << std::setprecision(12) << force << '\n';
}
