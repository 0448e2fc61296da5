#pragma once

#include "fem/block_matrix.h"
#include "fem/discretisation.h"

#include <deal.II/base/work_stream.h>

namespace asperity::driver {

/// Adds integrate(values, body, cell_matrix) of every owned cell to a matrix. Each thread has a
/// copy of `integrate`, and the cells are added in their order, so threads change no digit. It
/// must not call BLAS or LAPACK, as FullMatrix's products do: the serial OpenBLAS has no locks.
template <int dim, class Integrate>
void assemble_cells(const Discretisation<dim> &discretisation, dealii::hp::FEValues<dim> any_values,
                    const Integrate &integrate, BulkMatrix &matrix) {
  struct Scratch {
    dealii::hp::FEValues<dim> any_values;
    Integrate integrate;
  };
  struct Contribution {
    std::vector<std::uint32_t> nodes;
    dealii::FullMatrix<double> matrix;
  };
  const auto work = [&](const typename Discretisation<dim>::Cell &cell, Scratch &scratch,
                        Contribution &contribution) {
    discretisation.get_nodes(cell, contribution.nodes);
    const std::size_t size = matrix.components * contribution.nodes.size();
    contribution.matrix.reinit(size, size);
    scratch.any_values.reinit(cell);
    scratch.integrate(scratch.any_values.get_present_fe_values(), cell->material_id(),
                      contribution.matrix);
  };
  const auto add = [&](const Contribution &contribution) {
    matrix.add(contribution.nodes, &contribution.matrix(0, 0));
  };
  constexpr unsigned int cells_per_task = 64;
  const unsigned int tasks_at_once = 2 * dealii::MultithreadInfo::n_threads();
  dealii::WorkStream::run(discretisation.own_cells(), work, add,
                          Scratch{std::move(any_values), integrate}, Contribution(), tasks_at_once,
                          cells_per_task);
}

} // namespace asperity::driver
