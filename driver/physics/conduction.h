#pragma once

#include "fem/term.h"

namespace asperity::driver {

template <int dim> class Discretisation;

/// Steady heat or current inside the bodies, each with its conductivity.
template <int dim>
std::shared_ptr<Term> make_conduction(const Discretisation<dim> &discretisation,
                                      const std::vector<double> &conductivities);

} // namespace asperity::driver
