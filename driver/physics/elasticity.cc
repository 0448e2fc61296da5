// The weak form is the integral of lambda div(v) div(u) + 2 mu strain(v) : strain(u). In
// axisymmetry the strain also has the hoop component u_r / r, and the integral is over the ring.
#include "physics/elasticity.h"

#include "fem/cell_assembly.h"
#include "physics/incompatible_modes.h"
#include "physics/shape_strain.h"

namespace asperity::driver {
namespace {

/// Adds one Gauss point's share to the blocks on and below the diagonal.
template <int dim>
void add_stiffness(const std::vector<ShapeStrain<dim>> &shapes, double lambda, double mu,
                   dealii::FullMatrix<double> &cell_matrix) {
  for (unsigned int a = 0; a < shapes.size(); ++a) {
    const ShapeStrain<dim> &test = shapes[a];
    const dealii::Tensor<1, dim> test_divergence = test.divergence();
    for (unsigned int b = 0; b <= a; ++b) {
      const ShapeStrain<dim> &trial = shapes[b];
      const dealii::Tensor<1, dim> trial_divergence = trial.divergence();
      const double alike = mu * (test.gradient * trial.gradient);
      for (unsigned int i = 0; i < dim; ++i) {
        double *row = &cell_matrix(dim * a + i, dim * b);
        for (unsigned int j = 0; j < dim; ++j)
          row[j] += lambda * test_divergence[i] * trial_divergence[j] +
                    mu * test.gradient[j] * trial.gradient[i];
        row[i] += alike;
      }
      cell_matrix(dim * a, dim * b) += 2 * mu * test.hoop * trial.hoop;
    }
  }
}

template <int dim> class ElasticityIn : public Elasticity {
public:
  ElasticityIn(const Discretisation<dim> &discretisation, std::vector<Material> materials)
      : discretisation(discretisation), field(discretisation.displacement),
        materials(std::move(materials)) {}

  void add_constant_tangent(BulkMatrix &matrix) const override {
    const auto integrate = [this, modes = IncompatibleModes<dim>()](
                               const dealii::FEValues<dim> &values, std::size_t body,
                               dealii::FullMatrix<double> &cell_matrix) mutable {
      const Material &material = materials[body];
      if (!modes.apply_to(values.get_fe(), material))
        return get_plain_stiffness(values, material, cell_matrix);
      modes.reinit(values, material, discretisation.is_axisymmetric);
      modes.get_stiffness(cell_matrix);
    };
    assemble_cells(discretisation, discretisation.make_values(IncompatibleModes<dim>::needed),
                   integrate, matrix);
  }

  std::vector<double> work_by_body(const Vector &displacement) const override {
    const Vector ghosted = field.with_ghosts(displacement);
    dealii::hp::FEValues<dim> any_values =
        discretisation.make_values(IncompatibleModes<dim>::needed);
    IncompatibleModes<dim> modes;
    typename Discretisation<dim>::Unknowns unknowns;
    std::vector<double> nodal;
    std::vector<double> work(materials.size());
    for (const auto &cell : discretisation.own_cells()) {
      any_values.reinit(cell);
      const dealii::FEValues<dim> &values = any_values.get_present_fe_values();
      discretisation.get_unknowns(cell, field, unknowns);
      nodal.resize(unknowns.size());
      ghosted.extract_subvector_to(unknowns, nodal);

      const Material &material = materials[cell->material_id()];
      std::vector<Symmetric> strains;
      if (modes.apply_to(values.get_fe(), material)) {
        modes.reinit(values, material, discretisation.is_axisymmetric);
        strains = modes.strains(nodal, {});
      } else {
        strains = plain_strains(values, nodal);
      }
      for (const unsigned int q : values.quadrature_point_indices())
        work[cell->material_id()] +=
            discretisation.weight(values, q) * contract(material.stress(strains[q]), strains[q]);
    }
    field.ranks.sum(work);
    return work;
  }

private:
  void get_plain_stiffness(const dealii::FEValues<dim> &values, const Material &material,
                           dealii::FullMatrix<double> &cell_matrix) const {
    std::vector<ShapeStrain<dim>> shapes;
    for (const unsigned int q : values.quadrature_point_indices()) {
      get_shape_strains(values, q, discretisation.is_axisymmetric, shapes);
      const double weight = discretisation.weight(values, q);
      add_stiffness(shapes, weight * material.lambda, weight * material.mu, cell_matrix);
    }
    for (unsigned int i = 0; i < cell_matrix.m(); ++i)
      for (unsigned int j = 0; j < i; ++j)
        cell_matrix(j, i) = cell_matrix(i, j);
  }

  std::vector<Symmetric> plain_strains(const dealii::FEValues<dim> &values,
                                       const std::vector<double> &nodal) const {
    std::vector<ShapeStrain<dim>> shapes;
    std::vector<Symmetric> strains;
    for (const unsigned int q : values.quadrature_point_indices()) {
      get_shape_strains(values, q, discretisation.is_axisymmetric, shapes);
      strains.push_back(strain_at(shapes, nodal));
    }
    return strains;
  }

  static Symmetric strain_at(const std::vector<ShapeStrain<dim>> &shapes,
                             const std::vector<double> &nodal) {
    Matrix3 gradient{};
    for (std::size_t a = 0; a < shapes.size(); ++a) {
      for (std::size_t i = 0; i < dim; ++i)
        gradient[i] += nodal[dim * a + i] * to_vector(shapes[a].gradient);
      gradient[2][2] += nodal[dim * a] * shapes[a].hoop;
    }
    return strain_of(gradient);
  }

  const Discretisation<dim> &discretisation;
  const Field &field;
  std::vector<Material> materials;
};

} // namespace

template <int dim>
std::shared_ptr<Elasticity> make_elasticity(const Discretisation<dim> &discretisation,
                                            const std::vector<Material> &materials) {
  return std::make_shared<ElasticityIn<dim>>(discretisation, materials);
}

template std::shared_ptr<Elasticity> make_elasticity(const Discretisation<2> &,
                                                     const std::vector<Material> &);
template std::shared_ptr<Elasticity> make_elasticity(const Discretisation<3> &,
                                                     const std::vector<Material> &);

} // namespace asperity::driver
