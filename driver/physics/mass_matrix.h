#pragma once

#include "fem/term.h"
#include "input/body.h"

namespace asperity::driver {

template <int dim> class Discretisation;

/// A term whose constant tangent is the consistent mass matrix. Both must outlive it.
template <int dim>
std::shared_ptr<Term> make_mass_matrix(const Discretisation<dim> &discretisation,
                                       const std::vector<Body> &bodies);

} // namespace asperity::driver
