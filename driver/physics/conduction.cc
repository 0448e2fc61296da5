// The weak form is the integral of k grad(v) . grad(T), for a temperature or a potential T.
#include "physics/conduction.h"

#include "fem/cell_assembly.h"

namespace asperity::driver {
namespace {

template <int dim> class BulkConduction : public Term {
public:
  BulkConduction(const Discretisation<dim> &discretisation, std::vector<double> conductivities)
      : discretisation(discretisation), conductivities(std::move(conductivities)) {}

  void add_tangent(BulkMatrix &matrix) const override {
    const auto integrate = [this](const dealii::FEValues<dim> &values, std::size_t body,
                                  dealii::FullMatrix<double> &cell_matrix) {
      for (const unsigned int q : values.quadrature_point_indices()) {
        const double factor = conductivities[body] * discretisation.weight(values, q);
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            cell_matrix(i, j) += factor * (values.shape_grad(i, q) * values.shape_grad(j, q));
      }
    };
    assemble_cells(discretisation, discretisation.make_values(dealii::update_gradients), integrate,
                   matrix);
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
