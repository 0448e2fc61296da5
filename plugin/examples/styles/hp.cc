// A host like deal.II's step-46: an hp mesh with a block that has no unknowns, and a temperature
// beside the displacement. Its law comes from its own parameter file.
//   hp joint.prm
// It prints the force on the top and the heat flow, and writes joint.vtu.
#include "blocks.h"

#include <asperity/plugin/parameter_handler.h>

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>

namespace blocks {
namespace {

constexpr double conductivity = 2;

std::shared_ptr<const asperity::ContactLaw> read_joint(const std::string &file) {
  ParameterHandler handler;
  handler.enter_subsection("Joint");
  asperity::declare_law(handler);
  handler.leave_subsection();
  handler.parse_input(file);
  handler.enter_subsection("Joint");
  return asperity::read_law(handler, {.first = material, .second = material, .conducts = true});
}

FullMatrix<double> cell_matrix(const FEValues<dim> &values) {
  const auto &temperature = values[FEValuesExtractors::Scalar(dim)];
  FullMatrix<double> matrix = cell_stiffness(values);
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      for (const unsigned int j : values.dof_indices())
        matrix(i, j) +=
            conductivity * temperature.gradient(i, q) * temperature.gradient(j, q) * values.JxW(q);
  return matrix;
}

void solve_coupled(const std::string &file) {
  Triangulation<dim> triangulation;
  make_mesh(triangulation, true);
  const hp::FECollection<dim> elements(FESystem<dim>(FE_Q<dim>(1), dim + 1),
                                       FESystem<dim>(FE_Nothing<dim>(), dim + 1));
  const MappingQ<dim> mapping(1);
  DoFHandler<dim> dof_handler(triangulation);
  for (const auto &cell : dof_handler.active_cell_iterators())
    cell->set_active_fe_index(cell->material_id() == 2 ? 1 : 0);
  dof_handler.distribute_dofs(elements);
  asperity::InterfaceElement<dim> joint(dof_handler, mapping, upper_face, lower_face,
                                        read_joint(file));

  AffineConstraints<double> constraints;
  make_constraints(dof_handler, 0, constraints);
  DynamicSparsityPattern dynamic(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, dynamic, constraints, false);
  joint.add_couplings(dynamic, constraints);
  joint.add_conduction_couplings({dof_handler, dim}, dynamic, constraints);
  SparsityPattern pattern;
  pattern.copy_from(dynamic);
  SparseMatrix<double> matrix(pattern);
  Vector<double> solution(dof_handler.n_dofs()), rhs(solution);

  FEValues<dim> values(elements[0], QGauss<dim>(2), update_gradients | update_JxW_values);
  std::vector<types::global_dof_index> indices(elements[0].n_dofs_per_cell());
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    make_constraints(dof_handler, iteration == 0 ? 1 : 0, constraints);
    matrix = 0;
    rhs = 0;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->active_fe_index() == 0) {
        values.reinit(cell);
        cell->get_dof_indices(indices);
        const FullMatrix<double> own = cell_matrix(values);
        constraints.distribute_local_to_global(own, cell_rhs(own, solution, indices), indices,
                                               matrix, rhs);
      }
    joint.assemble(solution, constraints, matrix, rhs);
    const double flow = joint.assemble_conduction(
        {dof_handler, dim}, {.conductivity = conductivity / 2}, solution, constraints, matrix, rhs);
    if (has_converged(joint, rhs.l2_norm())) {
      joint.commit();
      joint.write_vtu("joint.vtu");
      std::cout << std::setprecision(12) << force_of(joint) << ' ' << flow << '\n';
      return;
    }

    SparseDirectUMFPACK().solve(matrix, rhs);
    constraints.distribute(rhs);
    solution += rhs;
    joint.update(solution);
  }
  throw std::runtime_error("Newton's method did not converge.");
}

} // namespace
} // namespace blocks

int main(int argc, char **argv) { blocks::solve_coupled(argc > 1 ? argv[1] : "joint.prm"); }
