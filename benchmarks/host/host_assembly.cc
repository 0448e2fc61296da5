// A host in the style of deal.II's step-8: two plates of 50 x 50 x 2 cells, with 10,000 Gauss
// points between them. Prints the time of its own assembly and of the joint's, on one thread.
#include <asperity/plugin/interface_element.h>
#include <asperity/plugin/law_registry.h>

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_matrix.h>

#include <chrono>
#include <iostream>

namespace {

using namespace dealii;

template <class Work> double best_time(const Work &work) {
  double best = HUGE_VAL;
  for (int pass = 0; pass < 5; ++pass) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(
        best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

void make_plates(Triangulation<3> &mesh) {
  std::array<Triangulation<3>, 2> plates;
  GridGenerator::subdivided_hyper_rectangle(plates[0], {50, 50, 2}, {0, 0, -400}, {1e4, 1e4, 0});
  GridGenerator::subdivided_hyper_rectangle(plates[1], {50, 50, 2}, {0, 0, 0}, {1e4, 1e4, 400});
  GridGenerator::merge_triangulations(plates[0], plates[1], mesh, 0);
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary() && std::abs(face->center()[2]) < 1)
        face->set_boundary_id(cell->center()[2] < 0 ? 1 : 2);
}

void assemble_bulk(const DoFHandler<3> &dofs, const AffineConstraints<double> &constraints,
                   SparseMatrix<double> &matrix) {
  FEValues<3> values(dofs.get_fe(), QGauss<3>(2), update_gradients | update_JxW_values);
  const auto &u = values[FEValuesExtractors::Vector(0)];
  std::vector<types::global_dof_index> indices(values.dofs_per_cell);
  std::vector<SymmetricTensor<2, 3>> strains(indices.size());
  FullMatrix<double> local(indices.size(), indices.size());
  for (const auto &cell : dofs.active_cell_iterators()) {
    values.reinit(cell);
    local = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      for (const unsigned int i : values.dof_indices())
        strains[i] = u.symmetric_gradient(i, q);
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          local(i, j) +=
              (0.58 * trace(strains[i]) * trace(strains[j]) + 0.77 * (strains[i] * strains[j])) *
              values.JxW(q);
    }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(local, indices, matrix);
  }
}

} // namespace

int main() {
  MultithreadInfo::set_thread_limit(1);
  Triangulation<3> mesh;
  make_plates(mesh);
  DoFHandler<3> dofs(mesh);
  dofs.distribute_dofs(FESystem<3>(FE_Q<3>(1), 3));
  const MappingQ<3> mapping(1);
  const auto surface = asperity::bem::generate(asperity::bem::MidpointSettings{.resolution = 8});
  asperity::InterfaceElement<3> joint(dofs, mapping, 1, 2,
                                      asperity::make_law(surface, {1, 0.3}, {1, 0.3}));

  AffineConstraints<double> constraints;
  constraints.close();
  DynamicSparsityPattern couplings(dofs.n_dofs());
  DoFTools::make_sparsity_pattern(dofs, couplings);
  joint.add_couplings(couplings, constraints);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> matrix(pattern);
  Vector<double> solution(dofs.n_dofs()), rhs(dofs.n_dofs());
  for (const auto &cell : dofs.active_cell_iterators())
    for (unsigned int v = 0; cell->center()[2] > 0 && v < 8; ++v)
      solution[cell->vertex_dof_index(v, 2)] = -1 - 1e-3 * cell->vertex(v)[0];

  const double bulk = best_time([&] { assemble_bulk(dofs, constraints, matrix); });
  // The first pass builds the table. In each, every point moves and is evaluated again.
  const double own = best_time([&] {
    solution *= 0.999;
    joint.update(solution);
    joint.assemble(solution, constraints, matrix, rhs);
  });
  std::cout << "points,bulk,joint\n" << joint.points().size() << ',' << bulk << ',' << own << '\n';
}
