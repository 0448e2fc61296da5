// A host like deal.II's step-37: it has no matrix, and its mesh is distributed. It prints the force
// on the top.
#include "blocks.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/matrix_free/fe_evaluation.h>
#include <deal.II/matrix_free/matrix_free.h>

namespace blocks {
namespace {

using Distributed = LinearAlgebra::distributed::Vector<double>;

struct Tangent {
  /// With `reads_supports` the prescribed values count, as they do in the residual.
  void apply_bulk(Distributed &result, const Distributed &source, bool reads_supports) const {
    const std::function<void(const MatrixFree<dim> &, Distributed &, const Distributed &,
                             const std::pair<unsigned int, unsigned int> &)>
        on_cells = [&](const auto &, Distributed &to, const Distributed &from, const auto &range) {
          FEEvaluation<dim, 1, 2, dim> u(cells);
          for (unsigned int cell = range.first; cell < range.second; ++cell) {
            u.reinit(cell);
            reads_supports ? u.read_dof_values_plain(from) : u.read_dof_values(from);
            u.evaluate(EvaluationFlags::gradients);
            for (unsigned int q = 0; q < u.n_q_points; ++q) {
              auto stress = 2 * mu * u.get_symmetric_gradient(q);
              for (unsigned int c = 0; c < dim; ++c)
                stress[c][c] += lambda * u.get_divergence(q);
              u.submit_symmetric_gradient(stress, q);
            }
            u.integrate_scatter(EvaluationFlags::gradients, to);
          }
        };
    cells.cell_loop(on_cells, result, source, true);
  }

  void vmult(Distributed &result, const Distributed &source) const {
    apply_bulk(result, source, false);
    joint.vmult_add(result, source, constraints);
  }

  const MatrixFree<dim> &cells;
  const asperity::InterfaceElement<dim> &joint;
  const AffineConstraints<double> &constraints;
};

double solve_without_a_matrix() {
  parallel::distributed::Triangulation<dim> triangulation(MPI_COMM_WORLD);
  make_mesh(triangulation);
  const FESystem<dim> fe(FE_Q<dim>(1), dim);
  const MappingQ<dim> mapping(1);
  DoFHandler<dim> dof_handler(triangulation);
  dof_handler.distribute_dofs(fe);
  asperity::InterfaceElement<dim> joint(dof_handler, mapping, lower_face, upper_face, scan_law());

  AffineConstraints<double> constraints;
  make_constraints(dof_handler, 1, constraints);
  MatrixFree<dim> cells;
  cells.reinit(mapping, dof_handler, constraints, QGauss<1>(2));
  const Tangent tangent{cells, joint, constraints};
  Distributed solution, residual, update;
  for (Distributed *vector : {&solution, &residual, &update})
    cells.initialize_dof_vector(*vector);
  constraints.distribute(solution);

  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    tangent.apply_bulk(residual, solution, true);
    joint.add_forces(solution, constraints, residual);
    if (has_converged(joint, residual.l2_norm())) {
      joint.commit();
      return force_of(joint);
    }
    ReductionControl control(10000, 0, 1e-10);
    update = 0;
    SolverCG<Distributed>(control).solve(tangent, update, residual, PreconditionIdentity());
    solution -= update;
    joint.update(solution);
  }
  throw std::runtime_error("Newton's method did not converge.");
}

} // namespace
} // namespace blocks

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const double force = blocks::solve_without_a_matrix();
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << std::setprecision(12) << force << '\n';
}
