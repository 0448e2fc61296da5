// A deal.II program of one's own, with a rough joint added: two blocks of a stiffening material
// under a tilted load, on an adaptive, distributed mesh. Units: um and N.
//   mpirun -np 2 host [STIFFENING [REFINEMENTS]]
// It prints the force on the top after each of four load steps.
#include <asperity/plugin/interface_element.h>
#include <asperity/plugin/law_registry.h>

#include <deal.II/base/function.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/solution_transfer.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <iomanip>
#include <iostream>

namespace {

using namespace dealii;
constexpr int dim = 2;
constexpr double side = 10000;
constexpr types::boundary_id bottom = 1, lower_face = 2, upper_face = 3, top = 4;
using MPIVector = TrilinosWrappers::MPI::Vector;

class Blocks {
public:
  explicit Blocks(double stiffening) : stiffening(stiffening) {
    make_mesh();
    dof_handler.distribute_dofs(fe);
    const auto surface = asperity::bem::generate(asperity::bem::MidpointSettings{.resolution = 7});
    const asperity::bem::Elasticity material{.young_modulus = 1, .poisson_ratio = 0.3};
    joint.emplace(dof_handler, mapping, lower_face, upper_face,
                  asperity::make_law(surface, material, material));
    set_up_system();
  }

  /// Lowers the top by a further `push` at its right edge, and returns the force on it.
  double step(double push) {
    for (int iteration = 0; iteration < 30; ++iteration) {
      make_constraints(iteration == 0 ? push : 0);
      const double force = assemble();
      if (iteration > 0 && rhs.l2_norm() < 1e-11 * std::abs(force) && joint->converged(1e-11)) {
        joint->commit();
        return force;
      }
      solution += solve();
      joint->update(solution);
    }
    joint->revert();
    throw std::runtime_error("Newton's method did not converge.");
  }

  void refine() {
    const MPIVector old = with_ghosts();
    Vector<float> errors(triangulation.n_active_cells());
    KellyErrorEstimator<dim>::estimate(dof_handler, QGauss<dim - 1>(2), {}, old, errors);
    parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(triangulation, errors,
                                                                           0.3, 0);
    parallel::distributed::SolutionTransfer<dim, MPIVector> transfer(dof_handler);
    triangulation.prepare_coarsening_and_refinement();
    transfer.prepare_for_coarsening_and_refinement(old);
    triangulation.execute_coarsening_and_refinement();
    dof_handler.distribute_dofs(fe);
    joint->rebuild();
    set_up_system();
    transfer.interpolate(solution);
  }

private:
  void make_mesh() {
    std::array<Triangulation<dim>, 3> parts;
    GridGenerator::hyper_rectangle(parts[0], {0, -side}, {side, 0});
    GridGenerator::hyper_rectangle(parts[1], {0, 0}, {side, side});
    // A tolerance of 0 keeps the two faces' vertices apart.
    GridGenerator::merge_triangulations(parts[0], parts[1], parts[2], 0);
    for (const auto &cell : parts[2].active_cell_iterators()) {
      const bool lower = cell->center()[1] < 0;
      cell->face(2)->set_boundary_id(lower ? bottom : upper_face);
      cell->face(3)->set_boundary_id(lower ? lower_face : top);
    }
    triangulation.copy_triangulation(parts[2]);
    triangulation.refine_global(3);
  }

  /// Those on Newton's update.
  void make_constraints(double push) {
    constraints.clear();
    constraints.reinit(relevant);
    DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    const VectorFunctionFromScalarFunctionObject<dim> tilt(
        [&](const Point<dim> &x) { return -push * x[0] * (x[1] > 0 ? 1 / side : 0); }, 1, dim);
    for (const types::boundary_id id : {bottom, top})
      VectorTools::interpolate_boundary_values(dof_handler, id, tilt, constraints);
    constraints.close();
  }

  void set_up_system() {
    const IndexSet &owned = dof_handler.locally_owned_dofs();
    relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
    make_constraints(0);
    DynamicSparsityPattern pattern(relevant);
    DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
    joint->add_couplings(pattern, constraints);
    SparsityTools::distribute_sparsity_pattern(pattern, owned, MPI_COMM_WORLD, relevant);
    matrix.reinit(owned, owned, pattern, MPI_COMM_WORLD);
    solution.reinit(owned, MPI_COMM_WORLD);
    rhs.reinit(owned, MPI_COMM_WORLD);
  }

  MPIVector with_ghosts() const {
    MPIVector ghosted(dof_handler.locally_owned_dofs(), relevant, MPI_COMM_WORLD);
    return ghosted = solution;
  }

  /// stress = (1 + stiffening * |strain|^2) * 2 mu strain + lambda trace(strain).
  /// Returns the vertical force on the top.
  double assemble() {
    constexpr double lambda = 0.3 / (1.3 * 0.4), mu = 1 / 2.6;
    matrix = 0;
    rhs = 0;
    const MPIVector ghosted = with_ghosts();
    FEValues<dim> values(mapping, fe, QGauss<dim>(2), update_gradients | update_JxW_values);
    const auto &u = values[FEValuesExtractors::Vector(0)];
    std::vector<SymmetricTensor<2, dim>> strains(values.n_quadrature_points);
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    double force = 0;
    for (const auto &cell : dof_handler.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      values.reinit(cell);
      u.get_function_symmetric_gradients(ghosted, strains);
      FullMatrix<double> tangent(indices.size(), indices.size());
      Vector<double> residual(indices.size());
      for (const unsigned int q : values.quadrature_point_indices()) {
        const SymmetricTensor<2, dim> strain = strains[q], one = unit_symmetric_tensor<dim>();
        const auto secant = lambda * outer_product(one, one) +
                            2 * mu * (1 + stiffening * (strain * strain)) * identity_tensor<dim>();
        const auto slope = secant + 4 * mu * stiffening * outer_product(strain, strain);
        for (const unsigned int i : values.dof_indices()) {
          residual[i] -= u.symmetric_gradient(i, q) * (secant * strain) * values.JxW(q);
          for (const unsigned int j : values.dof_indices())
            tangent(i, j) +=
                u.symmetric_gradient(i, q) * slope * u.symmetric_gradient(j, q) * values.JxW(q);
        }
        // Every level of the upper block carries the force on the top.
        force += cell->center()[1] > 0 ? (secant * strain)[1][1] * values.JxW(q) / side : 0;
      }
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(tangent, residual, indices, matrix, rhs);
    }
    joint->assemble(solution, constraints, matrix, rhs);
    matrix.compress(VectorOperation::add);
    rhs.compress(VectorOperation::add);
    return Utilities::MPI::sum(force, MPI_COMM_WORLD);
  }

  MPIVector solve() {
    MPIVector update(rhs);
    SolverControl control;
    TrilinosWrappers::SolverDirect(control).solve(matrix, update, rhs);
    constraints.distribute(update);
    return update;
  }

  double stiffening;
  parallel::distributed::Triangulation<dim> triangulation{MPI_COMM_WORLD};
  FESystem<dim> fe{FE_Q<dim>(1), dim};
  MappingQ<dim> mapping{1};
  DoFHandler<dim> dof_handler{triangulation};
  IndexSet relevant;
  AffineConstraints<double> constraints;
  TrilinosWrappers::SparseMatrix matrix;
  MPIVector solution, rhs;
  std::optional<asperity::InterfaceElement<dim>> joint;
};

} // namespace

int main(int argc, char **argv) try {
  const double stiffening = argc > 1 ? std::stod(argv[1]) : 1e5;
  const int refinements = argc > 2 ? std::stoi(argv[2]) : 3;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  Blocks blocks(stiffening);
  for (int step = 0; step < 4; ++step) {
    const double force = blocks.step(10);
    if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::cout << std::setprecision(12) << force << '\n';
    if (step < refinements)
      blocks.refine();
  }
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
