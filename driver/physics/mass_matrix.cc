// The weak form is the integral of density v . u.
#include "physics/mass_matrix.h"

#include "fem/cell_assembly.h"

namespace asperity::driver {
namespace {

template <int dim> class MassMatrix : public Term {
public:
  MassMatrix(const Discretisation<dim> &discretisation, const std::vector<Body> &bodies)
      : discretisation(discretisation), bodies(bodies) {}

  void add_tangent(BulkMatrix &matrix) const override {
    const auto integrate = [this](const dealii::FEValues<dim> &values, std::size_t body,
                                  dealii::FullMatrix<double> &cell_matrix) {
      for (const unsigned int q : values.quadrature_point_indices()) {
        const double mass = bodies[body].density * discretisation.weight(values, q);
        for (const unsigned int a : values.dof_indices())
          for (const unsigned int b : values.dof_indices())
            cell_matrix(dim * a, dim * b) +=
                mass * values.shape_value(a, q) * values.shape_value(b, q);
      }
      for (const unsigned int a : values.dof_indices())
        for (const unsigned int b : values.dof_indices())
          for (unsigned int c = 1; c < dim; ++c)
            cell_matrix(dim * a + c, dim * b + c) = cell_matrix(dim * a, dim * b);
    };
    assemble_cells(discretisation, discretisation.make_finer_values(), integrate, matrix);
  }

private:
  const Discretisation<dim> &discretisation;
  const std::vector<Body> &bodies;
};

} // namespace

template <int dim>
std::shared_ptr<Term> make_mass_matrix(const Discretisation<dim> &discretisation,
                                       const std::vector<Body> &bodies) {
  return std::make_shared<MassMatrix<dim>>(discretisation, bodies);
}

template std::shared_ptr<Term> make_mass_matrix(const Discretisation<2> &,
                                                const std::vector<Body> &);
template std::shared_ptr<Term> make_mass_matrix(const Discretisation<3> &,
                                                const std::vector<Body> &);

} // namespace asperity::driver
