#pragma once

#include "fem/term.h"
#include "physics/material.h"

namespace asperity::driver {

template <int dim> class Discretisation;

/// The forces that stand for the bodies' thermal strain.
class ThermalStrain : public Term {
public:
  /// Until it is called, the bodies are at their reference temperatures. Collective.
  virtual void set_temperature(const Vector &temperature) = 0;
};

template <int dim>
std::shared_ptr<ThermalStrain> make_thermal_strain(const Discretisation<dim> &discretisation,
                                                   const std::vector<Material> &materials);

} // namespace asperity::driver
