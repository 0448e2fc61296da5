// The weak form is the integral of -beta (T - T0) div(v). It counts among the inner forces, not the
// loads: a body that is free to expand carries nothing, and must not loosen Newton's tolerance.
#include "physics/thermal_strain.h"

#include "physics/incompatible_modes.h"
#include "physics/shape_strain.h"

namespace asperity::driver {
namespace {

template <int dim> class ThermalStrainIn : public ThermalStrain {
public:
  ThermalStrainIn(const Discretisation<dim> &discretisation, std::vector<Material> materials)
      : discretisation(discretisation), field(discretisation.displacement),
        materials(std::move(materials)), forces(field.zero) {}

  void set_temperature(const Vector &temperature) override {
    const Vector ghosted = discretisation.scalar.with_ghosts(temperature);
    dealii::hp::FEValues<dim> any_values =
        discretisation.make_values(IncompatibleModes<dim>::needed);
    IncompatibleModes<dim> modes;
    typename Discretisation<dim>::Unknowns unknowns;
    std::vector<double> temperatures;
    dealii::Vector<double> cell_forces;
    forces = 0;
    for (const auto &cell : discretisation.own_cells()) {
      any_values.reinit(cell);
      const dealii::FEValues<dim> &values = any_values.get_present_fe_values();
      const Material &material = materials[cell->material_id()];
      temperatures.resize(values.n_quadrature_points);
      values.get_function_values(ghosted, temperatures);
      discretisation.get_unknowns(cell, field, unknowns);
      cell_forces.reinit(unknowns.size());

      if (modes.apply_to(values.get_fe(), material)) {
        modes.reinit(values, material, discretisation.is_axisymmetric);
        modes.get_thermal_forces(temperatures, cell_forces);
      } else {
        add_plain_forces(values, material, temperatures, cell_forces);
      }
      field.ties.distribute_local_to_global(cell_forces, unknowns, forces);
    }
    forces.compress(dealii::VectorOperation::add);
  }

  void add_residual(const Vector & /*solution*/, Residual &residual) override {
    residual.inner += forces;
  }

private:
  void add_plain_forces(const dealii::FEValues<dim> &values, const Material &material,
                        const std::vector<double> &temperatures,
                        dealii::Vector<double> &cell_forces) const {
    std::vector<ShapeStrain<dim>> shapes;
    for (const unsigned int q : values.quadrature_point_indices()) {
      get_shape_strains(values, q, discretisation.is_axisymmetric, shapes);
      const double stress =
          discretisation.weight(values, q) * material.thermal_stress(temperatures[q]);
      for (const unsigned int a : values.dof_indices())
        for (unsigned int i = 0; i < dim; ++i)
          cell_forces[dim * a + i] -= stress * shapes[a].divergence()[i];
    }
  }

  const Discretisation<dim> &discretisation;
  const Field &field;
  std::vector<Material> materials;
  Vector forces;
};

} // namespace

template <int dim>
std::shared_ptr<ThermalStrain> make_thermal_strain(const Discretisation<dim> &discretisation,
                                                   const std::vector<Material> &materials) {
  return std::make_shared<ThermalStrainIn<dim>>(discretisation, materials);
}

template std::shared_ptr<ThermalStrain> make_thermal_strain(const Discretisation<2> &,
                                                            const std::vector<Material> &);
template std::shared_ptr<ThermalStrain> make_thermal_strain(const Discretisation<3> &,
                                                            const std::vector<Material> &);

} // namespace asperity::driver
