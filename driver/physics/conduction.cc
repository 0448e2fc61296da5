// The weak form is the integral of k grad(v) . grad(T), for a temperature or a potential T.
#include "physics/conduction.h"

#include "fem/discretisation.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {
namespace {

template <int dim> class BulkConduction : public Term {
public:
  BulkConduction(const Discretisation<dim> &discretisation, std::vector<double> conductivities)
      : discretisation(discretisation), conductivities(std::move(conductivities)) {}

  void add_constant_tangent(Matrix &matrix) const override {
    const Field &field = discretisation.scalar;
    dealii::hp::FEValues<dim> any_values = discretisation.make_values(dealii::update_gradients);
    typename Discretisation<dim>::Unknowns unknowns;
    dealii::FullMatrix<double> cell_matrix;
    for (const auto &cell : discretisation.own_cells()) {
      any_values.reinit(cell);
      const dealii::FEValues<dim> &values = any_values.get_present_fe_values();
      discretisation.get_unknowns(cell, field, unknowns);
      cell_matrix.reinit(unknowns.size(), unknowns.size());

      for (const unsigned int q : values.quadrature_point_indices()) {
        const double factor =
            conductivities[cell->material_id()] * discretisation.weight(values, q);
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            cell_matrix(i, j) += factor * (values.shape_grad(i, q) * values.shape_grad(j, q));
      }
      field.ties.distribute_local_to_global(cell_matrix, unknowns, matrix);
    }
  }

private:
  const Discretisation<dim> &discretisation;
  std::vector<double> conductivities;
};

} // namespace

template <int dim>
std::shared_ptr<Term> make_conduction(const Discretisation<dim> &discretisation,
                                      const std::vector<double> &conductivities) {
  return std::make_shared<BulkConduction<dim>>(discretisation, conductivities);
}

template std::shared_ptr<Term> make_conduction(const Discretisation<2> &,
                                               const std::vector<double> &);
template std::shared_ptr<Term> make_conduction(const Discretisation<3> &,
                                               const std::vector<double> &);

} // namespace asperity::driver
